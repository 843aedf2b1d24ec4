// Random calls on several kinds that share a table, with objects that pass between them and a second writer that deletes.

import assert from 'node:assert/strict';
import { inspect, isDeepStrictEqual } from 'node:util';
import { marshall, unmarshall } from '@aws-sdk/util-dynamodb';
import {
  collection,
  epochSeconds,
  isoDate,
  table,
  timestamps,
  transactWrite,
  versioned,
} from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { diceFor } from '../../support/dice.js';
import { createTable, newClient } from '../../support/dynamo.js';
import { seed, tally } from '../../support/expect.js';
import { sendRaw } from '../../support/wire.js';
import { assertOnlyAskedChanged, changedBetween } from './invariant.js';
import { writesOf } from './kind-calls.js';
import {
  defaultsOf,
  derivedOf,
  drawFields,
  drawForeign,
  drawKinds,
  IDS,
  idOf,
  isExpired,
  MANAGED,
  NOW,
  pickFields,
  resultOf,
  storedKeyOf,
  TIMES,
  USERS,
} from './kinds.js';
import { without } from './model.js';

const SCALE = Number(process.env.XSPEC_SCALE ?? 1);
const TABLES = 40 * SCALE;
const CALLS_PER_TABLE = 40;

/** Indexes by the attribute that sorts them, which is also one that tells whether a table sees an item. */
const INDEXES = {
  type: { partition: ['shard'], sort: ['type'] },
  ttl: { partition: ['shard'], sort: ['ttl:N'] },
};
const TableName = await createTable(['pk', 'sk'], INDEXES);
const raw = (operation, input) => sendRaw(`DynamoDB_20120810.${operation}`, { TableName, ...input });
const erase = ({ pk, sk }) => raw('DeleteItem', { Key: marshall({ pk, sk }) });
const loadAll = async () =>
  new Map((await raw('Scan', {})).Items.map((item) => [idOf(unmarshall(item)), unmarshall(item)]));

const client = newClient();
let beforeRequest: (() => Promise<void>) | undefined;
const intercept = (next) => async (args) => {
  await beforeRequest?.();
  return next(args);
};
client.middlewareStack.add(intercept, { step: 'initialize' });

function open(kind) {
  const { prefix, input } = kind;
  const converted = table(client, TableName).convert({
    at: isoDate,
    ...(kind.timestamps === 'seconds' && { createdAt: epochSeconds }),
  });
  const derived = kind.composes
    ? converted.compose({
        pk: 'USER#{user}',
        sk: prefix + (input ? `{${input}}` : ''),
        g: '{user}#{status}',
        shard: 'ALL',
      })
    : converted
        .derive('pk', ['user'], ({ user }) => `USER#${user}`)
        .derive('sk', input ? [input] : [], (inputs) => prefix + (inputs[input] ?? ''))
        .derive('g', ['user', 'status'], ({ user, status }) => `${user}#${status}`)
        .derive('shard', [], () => 'ALL');
  let items = derived.key('pk', 'sk');
  if (kind.declaresIndexes) items = items.index('type', 'shard', 'type').index('ttl', 'shard', 'ttl');
  if (kind.hides) items = items.hideDerived();
  if (kind.defaults) items = items.defaults({ ...defaultsOf(kind), at: () => new Date(defaultsOf(kind).at) });
  if (kind.only) items = items.only('type', kind.name);
  if (kind.afterRead) items = items.use({ afterRead: (item) => ({ ...item }) });
  if (kind.versioned) items = items.use(versioned('v'));
  if (kind.timestamps) items = items.use(timestamps('createdAt', 'updatedAt'));
  return kind.expiring ? items.expiring('ttl', { now: () => new Date(NOW * 1000) }) : items;
}

function drawWrite(world) {
  const { kinds, dice, stored } = world;
  const kind = dice.pick(...kinds);
  const live = (item) => (isExpired(kind, item) ? undefined : item);
  const storedAt = (fields) => live(stored.get(idOf(storedKeyOf(kind, fields))));
  const writes = writesOf({ kind, items: kind.items, dice, lent: dice.pick(...world.results), storedAt });
  const name = dice.pick(...Object.keys(writes));
  const write = writes[name]();
  return write ? { ...write, name, kind, live, key: storedKeyOf(kind, write.fields) } : drawWrite(world);
}

function checkItem({ kind, key, fields }, expected, before, after) {
  if (expected.gone) return assert.equal(after, undefined);
  assert.deepEqual(without(after, ...MANAGED), expected.fields);
  // The stored inputs never contradict the key, and what is derived from them is true.
  assert.deepEqual(storedKeyOf(kind, { ...fields, ...after }), key);
  const kept = pickFields(after.status ? {} : { ...before }, ['g']);
  assert.deepEqual(pickFields(after, ['g', 'shard']), {
    ...kept,
    ...derivedOf({ ...after, user: fields.user }),
  });
  if (before) {
    const asked = changedBetween(without(before, ...MANAGED), expected.fields);
    const inputsOf = { pk: [], sk: [], shard: [], g: ['user', 'status'] };
    assertOnlyAskedChanged(before, after, { asked, managed: MANAGED, inputsOf, repairable: [] });
  }
  if (kind.versioned) assert.equal(after.v, (before?.v ?? 0) + 1);
  if (kind.timestamps)
    assert.equal(typeof after.createdAt, kind.timestamps === 'seconds' ? 'number' : 'string');
}

/** Makes one write, or a transaction of several kinds, and checks the whole table. Resolves to labels of what happened. */
async function checkWrites(world, log) {
  const { dice, stored: first } = world;
  const drawn = [drawWrite(world), drawWrite(world)];
  const isTransaction =
    drawn.every(({ tx }) => tx) && idOf(drawn[0].key) !== idOf(drawn[1].key) && dice.chance(60);
  const writes = isTransaction ? drawn : drawn.slice(0, 1);
  const last = new Map(first);
  beforeRequest = async () => {
    if (!dice.chance(12)) return;
    const { key } = dice.pick(...writes);
    await erase(key);
    last.delete(idOf(key));
  };
  const call = async () => (isTransaction ? transactWrite(writes.map(({ tx }) => tx())) : writes[0].run());
  const error = await call().then(
    () => undefined,
    (thrown) => thrown,
  );
  beforeRequest = undefined;
  const now = await loadAll();
  world.stored = now;
  const labels = [
    ...writes.map(({ name }) => name),
    ...(last.size < first.size ? ['deleted meanwhile'] : []),
  ];
  Object.assign(log, {
    labels,
    error,
    writes: writes.map(({ kind, key }) => [
      without(kind, 'items'),
      key,
      ...[first, last, now].map((all) => all.get(idOf(key))),
    ]),
  });

  const others = (all) => [...all].filter(([id]) => error || !writes.some(({ key }) => idOf(key) === id));
  assert.deepEqual(
    new Map(others(now)),
    new Map(others(last)),
    'an item that the write does not name has changed',
  );

  function expectedOf(write, all) {
    const item = all.get(idOf(write.key));
    const expected = write.expect(write.live(item));
    // A transaction cannot make an expired item anew.
    const isBlocked = isTransaction && write.updates && isExpired(write.kind, item);
    return isBlocked ? { error: 'item-missing', or: expected.error } : expected;
  }
  if (error) {
    const codes = error.reasons?.map(({ code }) => code).filter((code) => code !== 'None') ?? [error.code];
    const allowed = writes.flatMap((write) =>
      [first, last].flatMap((all) => Object.values(pickFields(expectedOf(write, all), ['error', 'or']))),
    );
    // A transaction that has read cannot start over.
    if (isTransaction && last.size < first.size) allowed.push('version-conflict');
    assert.ok(codes.length && codes.every((code) => allowed.includes(code)), error.stack);
    return [...labels, ...codes];
  }
  for (const write of writes) {
    const [before, after] = [last, now].map((all) => all.get(idOf(write.key)));
    const unchanged = without(first.get(idOf(write.key)), ...MANAGED);
    if (
      write.mayNotWrite &&
      isDeepStrictEqual(expectedOf(write, first).fields, unchanged) &&
      isDeepStrictEqual(before, after)
    )
      continue;
    const expected = expectedOf(write, last);
    assert.ok(!expected.error, `expected ${expected.error}`);
    checkItem(write, expected, write.live(before), after);
  }
  return [...labels, isTransaction ? 'transaction' : 'written'];
}

async function storeForeign({ kinds, dice, stored }) {
  const kind = dice.pick(...kinds);
  const item = drawForeign(kind, drawFields(kind, dice), dice);
  await raw('PutItem', { Item: marshall(item) });
  stored.set(idOf(item), item);
}

/** Reads an item, and keeps the result for later writes of any kind. */
async function checkGet({ kinds, dice, stored, results }) {
  const kind = dice.pick(...kinds);
  const key = storedKeyOf(kind, drawFields(kind, dice));
  const result = await kind.items.get(key);
  assert.deepEqual(result, resultOf(kind, stored.get(idOf(key))));
  if (result) results.push(result);
}

const inPartition = (stored, user) =>
  [...stored.values()].filter(({ pk }) => pk === `USER#${user}`).sort((a, b) => (a.sk < b.sk ? -1 : 1));

/** Queries one composed kind by a range of its input, and all kinds with `only` at once. */
async function checkQueries({ kinds, dice, stored }) {
  const user = dice.pick(...USERS);
  const kind = dice.pick(...kinds);
  if (kind.composes && kind.input) {
    const bound = dice.pick(...(kind.input === 'at' ? TIMES : IDS));
    const [operator, fits] = dice.pick(
      ['ge', (value) => value >= bound],
      ['gt', (value) => value > bound],
      ['lt', (value) => value < bound],
    );
    const found = await kind.items
      .query({ user, [kind.input]: { [operator]: kind.input === 'at' ? new Date(bound) : bound } })
      .toArray();
    const wanted = inPartition(stored, user).filter(
      ({ sk }) => sk.startsWith(kind.prefix) && fits(sk.slice(kind.prefix.length)),
    );
    assert.deepEqual(
      found,
      wanted.flatMap((item) => resultOf(kind, item) ?? []),
    );
  }
  const members = kinds.filter(({ only }) => only);
  if (!members.length) return;
  const entries = inPartition(stored, user).flatMap((item) => {
    const member = members.find(({ name }) => name === item.type);
    return member && resultOf(member, item) ? [{ kind: member.name, item: resultOf(member, item) }] : [];
  });
  const all = collection(Object.fromEntries(members.map(({ name, items }) => [name, items])));
  const read = all.query({ user }, { pageSize: dice.pick(2, undefined) });
  assert.deepEqual([await read.toArray(), await read.count()], [entries, entries.length]);

  if (!members.some(({ declaresIndexes }) => declaresIndexes)) return;
  const index = dice.pick('type', 'ttl');
  const isSeen = (item) => members.some((member) => member.name === item.type && resultOf(member, item));
  const wanted = [...stored.values()].filter((item) => index in item && isSeen(item)).length;
  const indexed = dice.pick(all.query({}, { index }), all.scan({ index }));
  assert.deepEqual([(await indexed.toArray()).length, await indexed.count()], [wanted, wanted]);
}

test('a write of one kind among several changes the item that it names, and no other', async () => {
  const cases = tally();
  for (let run = 0; run < TABLES; run++) {
    const dice = diceFor(seed + run * 7919);
    const kinds = drawKinds(dice).map((kind) => ({ ...kind, items: open(kind) }));
    const world = { kinds, dice, stored: new Map(), results: [] };
    for (let step = 0; step < CALLS_PER_TABLE; step++) {
      const log = { run, step };
      try {
        if (dice.chance(40)) await storeForeign(world);
        if (dice.chance(50)) await checkGet(world);
        if (dice.chance(25)) await checkQueries(world);
        cases.add(...(await checkWrites(world, log)));
      } catch (error) {
        assert.fail(
          `Replay with XSPEC_SEED=${seed} XSPEC_SCALE=${SCALE}\n${inspect(log, { depth: 4, breakLength: 1000, compact: 9 })}\n${error.stack}`,
        );
      }
    }
    for (const item of world.stored.values()) await erase(item);
  }
  const outcomes = [
    'written',
    'transaction',
    'deleted meanwhile',
    'invalid-key',
    'item-missing',
    'put of another result',
    'put with a date of another result',
  ];
  cases.report('writes', outcomes);
  cases.atLeast(0.01, outcomes);
});

test.run();
