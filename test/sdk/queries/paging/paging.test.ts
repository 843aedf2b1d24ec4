import assert from 'node:assert/strict';
import { QueryCommand } from '@aws-sdk/client-dynamodb';
import { and, B, matches, N, project, S } from 'dynamodb-xspec';
import { table } from 'dynamodb-xspec/sdk';
import fc from 'fast-check';
import { test } from 'uvu';
import { createTable, client as plainClient } from '../../../support/dynamo.js';
import { bytes, invalidThere, property, rejected, tally, times } from '../../../support/expect.js';
import { testWithBothClients as both } from '../../../support/tables.js';

const BIG = 2n ** 53n;
const INDEXES = {
  local: { partition: ['org'], sort: ['rank:N'], local: true },
  global: { partition: ['team'], sort: ['hash:B'] },
  keysOnly: { partition: ['team'], sort: ['rank:N'], projection: 'KEYS_ONLY' },
  multi: { partition: ['org', 'team'], sort: ['level:N', 'rank:N'] },
};
const rows = times(48, (i) => ({
  org: `org${i % 2}`,
  id: BIG + BigInt(i),
  rank: (i * 29) % 48,
  team: `team${i % 3 ? 0 : 1}`,
  hash: bytes((i * 37) % 256, i),
  level: i % 4,
  score: (i * 7) % 10,
  m: { a: i, b: 1 },
}));
const org = S('org').eq('org0');
const team = S('team').eq('team0');
/** Each with its key condition, and the order that it gives. */
const QUERIES = [
  [undefined, org, (row) => Number(row.id - BIG)],
  [undefined, org.and(N('id').between(BIG + 5n, BIG + 40n)), (row) => Number(row.id - BIG)],
  ['local', org.and(N('rank').ge(6)), (row) => row.rank],
  ['global', team.and(B('hash').gt(bytes(20))), (row) => row.hash[0]],
  ['keysOnly', team, (row) => row.rank],
  ['multi', and(team, org), (row) => row.level * 100 + row.rank],
  ['multi', and(org, team, N('level').eq(2), N('rank').lt(45)), (row) => row.rank],
];

async function filled(open) {
  const users = await open(['org', 'id:N'], INDEXES);
  await users.batchWrite({ put: rows });
  return users;
}

/** Follows cursors to the end. */
async function follow(read, { limit, maxPages }) {
  const items = [];
  let cursor: string | undefined;
  do {
    const page = await read(cursor).page();
    if (page.cursor && !maxPages) assert.equal(page.items.length, limit);
    assert.ok(page.items.length <= (limit ?? Infinity));
    assert.match(page.cursor ?? '', /^[\w-]*$/);
    items.push(...page.items);
    cursor = page.cursor;
  } while (cursor);
  return items;
}

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const paging = fc.record({
  filter: maybe(fc.nat(10).map((most) => N('score').lt(most))),
  limit: maybe(fc.integer({ min: 1, max: 12 })),
  pageSize: maybe(fc.integer({ min: 2, max: 12 })),
  maxPages: fc.constantFrom(undefined, undefined, 1, 3),
  projection: maybe(fc.constantFrom(['m.a'], ['id', 'score'], ['rank', 'org'])),
});

function expectedFor(found, { index, filter, projection }) {
  return found
    .map((row) => (index === 'keysOnly' ? project(['org', 'id', 'team', 'rank'], row) : row))
    .filter((row) => !filter || matches(filter, row))
    .map((row) => (projection ? project(projection, row) : row));
}

/** A keys-only index has nothing else to filter on or to project. */
const suited = (options, index) =>
  index === 'keysOnly'
    ? { ...options, index, filter: undefined, projection: options.projection && ['rank'] }
    : { ...options, index };

both("following a query's cursors gives every match once, in order", async ({ open }) => {
  const users = await filled(open);
  const cases = tally();
  await property(
    120,
    fc.constantFrom(...QUERIES),
    paging,
    fc.boolean(),
    async ([index, keyCondition, order], drawn, descending) => {
      const options = { ...suited(drawn, index), descending };
      const found = rows
        .filter((row) => matches(keyCondition, row))
        .sort((a, b) => (order(a) - order(b)) * (descending ? -1 : 1));
      const expected = expectedFor(found, options);
      assert.deepEqual(
        await follow((cursor) => users.query(keyCondition, { ...options, cursor }), options),
        expected,
      );
      const count = await users.query(keyCondition, { ...options, maxPages: undefined }).count();
      assert.equal(count, Math.min(expected.length, options.limit ?? Infinity));
      cases.add(index, expected.length > options.limit && 'several pages');
    },
  );
  cases.atLeast(0.05, [undefined, ...Object.keys(INDEXES), 'several pages']);
});

both("following a scan's cursors gives every match once, in segments too", async ({ open }) => {
  const users = await filled(open);
  const sorted = (items) =>
    items
      .map((item) =>
        fc.stringify(
          Object.entries(item)
            .sort(([a], [b]) => a.localeCompare(b))
            .map(([name, value]) => [name, value.a ?? value]),
        ),
      )
      .sort();
  await property(
    40,
    fc.constantFrom(undefined, ...Object.keys(INDEXES)),
    paging,
    fc.constantFrom(undefined, 2, 5, 11),
    async (index, drawn, segments) => {
      const options = { ...suited(drawn, index), segments };
      assert.deepEqual(
        sorted(await follow((cursor) => users.scan({ ...options, cursor }), options)),
        sorted(expectedFor(rows, options)),
      );
    },
  );
});

both('a page fills across the 1 MB boundary and across empty pages', async ({ open }) => {
  const items = await open(['org', 'id:N']);
  await items.batchWrite({ put: times(40, (id) => ({ org: 'org0', id, n: id, text: 'x'.repeat(100_000) })) });
  for (const [options, expected, hasEmptyPage] of [
    [{ filter: N('n').ne(7), limit: 15 }, times(40, (n) => n).filter((n) => n !== 7), false],
    [{ filter: N('n').in(1, 2, 35, 36, 39), limit: 3, pageSize: 10 }, [1, 2, 35, 36, 39], true],
  ]) {
    const pages = [];
    for await (const page of items.query(org, { ...options, limit: undefined }).pages()) pages.push(page);
    assert.equal(pages.length > 3 && pages[0].consumedCapacity > 0, true);
    assert.equal(
      pages.some((page) => !page.items.length && page.cursor),
      hasEmptyPage,
    );
    assert.equal(
      pages.reduce((sum, page) => sum + page.scannedCount, 0),
      40,
    );
    const found = await follow((cursor) => items.query(org, { ...options, cursor }), options);
    assert.deepEqual(
      found.map(({ n }) => n),
      expected,
    );
  }
});

both('of 500 items of which 20 match, limit 5 gives five and resumes at the sixth', async ({ open }) => {
  const items = await open(['org', 'id:N']);
  await items.batchWrite({ put: times(500, (id) => ({ org: 'org0', id, hit: id % 25 })) });
  const read = (cursor) => items.query(org, { filter: N('hit').eq(0), limit: 5, cursor }).page();
  const first = await read();
  assert.deepEqual(
    first.items.map(({ id }) => id),
    [0, 25, 50, 75, 100],
  );
  assert.equal((await read(first.cursor)).items[0].id, 125);
  assert.equal((await items.query(org.and(N('id').lt(5)), { limit: 5 }).page()).cursor, undefined);
});

both('results are lazy, and leaving a loop stops the requests', async ({ open, state }) => {
  const users = await filled(open);
  for (const [results, requests] of [
    [users.query(org, { pageSize: 2, consistentRead: true, index: 'local' }), 1],
    [users.scan({ pageSize: 2, segments: 20 }), 8],
  ]) {
    state.sent.length = 0;
    await new Promise((resolve) => setTimeout(resolve, 20));
    assert.equal(state.sent.length, 0);
    for await (const item of results) if (item) break;
    assert.equal(state.running, 0);
    const sent = state.sent.length;
    await new Promise((resolve) => setTimeout(resolve, 50));
    assert.equal(state.sent.length, sent);
    assert.ok(sent >= requests && sent <= 2 * requests && state.sent.every(({ Limit }) => Limit === 2));
  }
  state.sent.length = 0;
  assert.equal((await users.query(org, { pageSize: 2, maxPages: 3 }).toArray()).length, 6);
  assert.equal(state.sent.length, 3);
});

both('a damaged cursor, or that of another read, is refused', async ({ open, state }) => {
  const [other, users] = [await filled(open), await filled(open)];
  const { cursor } = await users.query(org, { limit: 1 }).page();
  state.sent.length = 0;
  const flipped = times(
    cursor.length,
    (i) => cursor.slice(0, i) + (cursor[i] === 'A' ? 'B' : 'A') + cursor.slice(i + 1),
  );
  const cut = times(cursor.length - 1, (i) => cursor.slice(0, i + 1));
  for (const bad of [...flipped, ...cut, `${cursor}A`, ` ${cursor}`, '%%', 7, 'A'.repeat(2 ** 20)]) {
    await rejected('invalid-cursor', users.query(org, { cursor: bad }).page());
  }
  for (const results of [
    other.query(org, { cursor }),
    users.query(org, { cursor, index: 'local' }),
    users.query(S('org').eq('org1'), { cursor }),
    users.query(org.and(N('id').eq(BIG + 9n)), { cursor }),
    users.scan({ cursor }),
  ])
    await rejected('invalid-cursor', results.page());
  assert.deepEqual(state.sent, []);
});

test('cursors of format 1 keep opening', async () => {
  await createTable(['org', 'id:N'], { global: INDEXES.global }, 'cursor-format');
  const users = table(plainClient, 'cursor-format').key('org', 'id').index('global', 'team', 'hash');
  await users.batchWrite({ put: rows });
  const read = (cursor) => users.query(team, { index: 'global', limit: 1, cursor }).page();
  const stored = '1cec7j1sxLFswLCJTb3JnMSIsIk45MDA3MTk5MjU0NzQwOTk5IiwiU3RlYW0wIiwiQkF3YyJdXQ';
  assert.equal((await read()).cursor, stored);
  assert.deepEqual((await read(stored)).items, [rows[14]]);
});

both(
  'a query that does not fit the key schema is refused before sending',
  async ({ open, state, client }) => {
    const users = await filled(open);
    state.sent.length = 0;
    for (const [keyCondition, options] of [
      [undefined],
      [N('id').eq(1)],
      [org.and(N('score').eq(1))],
      [S('org').gt('a').and(N('id').eq(1))],
      [S('org').eq('x'.repeat(2049))],
      [org, { index: 'global' }],
      [org, { index: 'multi' }],
      [and(org, team, N('rank').eq(1)), { index: 'multi' }],
      [and(org, team, N('level').gt(1), N('rank').eq(1)), { index: 'multi' }],
      [org, { filter: N('id').gt(1) }],
      [org, { index: 'local', filter: N('rank').gt(1) }],
    ])
      await rejected('invalid-key-condition', users.query(keyCondition, options).toArray());
    await rejected('invalid-key', users.scan({ index: 'unknown' }).toArray());
    await rejected('unused-part', users.query(team, { index: 'global', consistentRead: true }).toArray());
    for (const name of ['limit', 'pageSize', 'maxPages', 'segments']) {
      for (const count of [0, 1.5, '5', Number.NaN])
        await rejected('invalid-value', users.scan({ [name]: count }).toArray());
    }
    assert.deepEqual(state.sent, []);
    const input = {
      TableName: state.name,
      KeyConditionExpression: 'org = :o',
      ExpressionAttributeValues: { ':o': { S: 'org0' } },
    };
    await invalidThere(client.send(new QueryCommand({ ...input, FilterExpression: 'attribute_exists(id)' })));
    assert.equal(await users.query(team, { index: 'global', filter: org }).count(), 16);
  },
);

test.run();
