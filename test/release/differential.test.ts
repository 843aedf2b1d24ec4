// The same random calls through the last release and through today's build, each on a table of its own.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect, isDeepStrictEqual } from 'node:util';
import { DeleteCommand, DynamoDBDocumentClient, PutCommand, ScanCommand } from '@aws-sdk/lib-dynamodb';
import { test } from 'uvu';
import { root } from '../support/consumer.js';
import { diceFor } from '../support/dice.js';
import { createTable, newClient } from '../support/dynamo.js';
import { seed, tally } from '../support/expect.js';
import { CASES, DIFFERENCES } from './differences.js';
import { checkOut, LAST_RELEASE } from './releases.js';
import { drawCall, drawSetup, drawStored, openTables } from './scenes.js';

const SCALE = Number(process.env.XSPEC_SCALE ?? 1);
const TABLES = 100 * SCALE;
/** Two commits, as in `21a8532 21f2f8d`, to compare in place of the last release and today's build. */
const [OLDER = LAST_RELEASE, NEWER] = process.env.XSPEC_COMPARE?.split(' ') ?? [];
const CALLS_PER_TABLE = 30;
/** A cursor holds the table's name. So both tables have this one, in two regions, which DynamoDB Local keeps apart. */
const TableName = 'compared';

async function sideOf(region, core, tables) {
  const [client, raw] = [newClient({ region }), DynamoDBDocumentClient.from(newClient({ region }))];
  await createTable(['pk', 'sk'], { gsi1: { partition: ['gsi1pk'], sort: ['gsi1sk'] } }, TableName, client);
  const side = {
    x: await import(core),
    sdk: await import(tables),
    client,
    requests: 0,
    transactions: [],
    store: (Item) => raw.send(new PutCommand({ TableName, Item })),
    all: async () => (await raw.send(new ScanCommand({ TableName }))).Items,
    async replaceAll(items) {
      for (const { pk, sk } of await side.all())
        await raw.send(new DeleteCommand({ TableName, Key: { pk, sk } }));
      for (const item of items) await side.store(item);
    },
  };
  const record = (next) => (args) => {
    side.requests++;
    // One release can send the token of another again only if both make the very same request.
    if (args.input.ClientRequestToken) side.transactions.push(structuredClone(args.input.TransactItems));
    return next(args);
  };
  client.middlewareStack.add(record, { step: 'initialize' });
  return side;
}

function entriesOf(commit) {
  if (!commit) return ['dynamodb-xspec', 'dynamodb-xspec/sdk'];
  const source = pathToFileURL(join(checkOut(commit), 'src')).href;
  return [`${source}/index.ts`, `${source}/sdk/index.ts`];
}

const sides = [await sideOf('released', ...entriesOf(OLDER)), await sideOf('today', ...entriesOf(NEWER))];

/** All that a program can rely on in an error. */
function promisedIn(error) {
  const { name, code, path, item, failed, reasons, key, written } = error;
  return {
    name,
    code,
    path,
    item,
    failed,
    key: code === 'invalid-item' ? key : undefined,
    written,
    reasons: reasons?.map(({ code, key, item }) => ({ code, key, item })),
  };
}

async function outcomeOn(side, tables, call) {
  Object.assign(side, { requests: 0, transactions: [] });
  const ending = await (async () => call.run({ ...side, ...tables }))().then(
    (result) => ({ result }),
    (error) => ({ error: promisedIn(error) }),
  );
  return { ...ending, requests: side.requests, transactions: side.transactions, stored: await side.all() };
}

const itemAt = ({ pk, sk }, items) => items.find((item) => item.pk === pk && item.sk === sk);

test(`random calls come out as on ${OLDER}, apart from the listed differences`, async () => {
  const cases = tally();
  /** The first unlisted difference of each call, and how many it has. */
  const unlisted = new Map();
  for (let run = 0; run < TABLES; run++) {
    const dice = diceFor(seed + run * 7919);
    const setup = drawSetup(dice);
    const tables = sides.map(({ sdk, client }) => openTables(sdk, client, TableName, setup));
    const first = Array.from({ length: 12 }, () => drawStored(setup, dice));
    await Promise.all(sides.map((side) => side.replaceAll(first)));
    let stored = await sides[0].all();

    for (let step = 0; step < CALLS_PER_TABLE; step++) {
      const call = drawCall(setup, dice);
      const [old, now] = await Promise.all(sides.map((side, i) => outcomeOn(side, tables[i], call)));
      const before = itemAt(call.key, stored);
      stored = old.stored;
      if (isDeepStrictEqual(old, now)) {
        cases.add(call.name, old.error ? 'refused' : 'done');
        continue;
      }
      const [was, is] = [old, now].map(({ stored, ...outcome }) => ({
        ...outcome,
        after: itemAt(call.key, stored),
      }));
      const facts = { setup, name: call.name, ...call.about, before, was, is };
      const difference = DIFFERENCES.find(({ explains }) => explains?.(facts));
      const others = [old, now].map(({ stored }) =>
        stored.filter((item) => item !== itemAt(call.key, stored)),
      );
      if (difference && isDeepStrictEqual(...others)) cases.add(call.name, 'listed');
      else {
        const first = unlisted.get(call.name) ?? { facts, count: 0 };
        unlisted.set(call.name, { ...first, count: first.count + 1 });
      }
      await sides[1].replaceAll(stored);
    }
  }
  const shown = [...unlisted].map(
    ([name, { facts, count }]) =>
      `${count} of ${name}, such as ${inspect(facts, { depth: 8, breakLength: 1000, compact: 9 })}`,
  );
  assert.ok(!shown.length, `Replay with XSPEC_SEED=${seed} XSPEC_SCALE=${SCALE}\n${shown.join('\n')}`);
  cases.report('calls', ['done', 'refused', 'listed']);
  cases.atLeast(0.1, ['done', 'refused']);
});

test('each listed difference has its case, a reason, and its line in docs/upgrading.md', () => {
  const page = readFileSync(join(root, 'docs/upgrading.md'), 'utf8').replace(/\s+/g, ' ');
  assert.deepEqual(
    DIFFERENCES.filter(
      (each) => !Object.values(CASES).includes(each.case) || !each.reason || !page.includes(each.documented),
    ),
    [],
  );
});

test.run();
