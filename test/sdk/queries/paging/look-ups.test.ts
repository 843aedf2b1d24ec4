// Reads that look items up in the table, or leave some out.
import assert from 'node:assert/strict';
import { N, remove, S } from 'dynamodb-xspec';
import { validated } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { rejected, times } from '../../../support/expect.js';
import { fixture } from '../../../support/tables.js';

const whole = { index: 'byTeam', whole: true };

async function openTeams(count) {
  const { open, state } = fixture('low-level client');
  const items = await open(['id'], { byTeam: { partition: ['team'], projection: 'KEYS_ONLY' } });
  await items.batchWrite({
    put: times(count, (i) => ({ id: `${i}`, team: `${i % 9}`, n: i, l: [1, 2], big: 'x' })),
  });
  return { items, state };
}

test('a whole item that has left the key condition or the index is left out', async () => {
  const { items, state } = await openTeams(1);
  for (const [results, action] of [
    [items.query(S('team').eq('0'), whole), S('team').set('1')],
    [items.scan(whole), remove('team')],
  ]) {
    state.intercept = async (input, next) => {
      if (input.RequestItems) await items.update({ id: '0' }, action);
      return next(input);
    };
    assert.deepEqual(await results.toArray(), []);
  }
});

test('a look-up fetches only what the projection and the filter need', async () => {
  const { items, state } = await openTeams(1);
  const results = items.scan({ ...whole, projection: ['l[1]'], filter: N('n').eq(0) });
  assert.deepEqual(await results.toArray(), [{ l: [2] }]);
  const [{ ExpressionAttributeNames }] = Object.values(state.sent.at(-1).RequestItems);
  assert.deepEqual(Object.values(ExpressionAttributeNames).sort(), ['id', 'l', 'n', 'team']);
});

test('the look-ups of a scan in segments share its concurrency', async () => {
  const { items, state } = await openTeams(1500);
  state.mostRunning = 0;
  assert.equal((await items.scan({ ...whole, segments: 4, concurrency: 4 }).toArray()).length, 1500);
  assert.equal(state.mostRunning, 4);
});

test('onInvalid hears of each bad item once, and pages are still filled', async () => {
  const plain = await fixture('low-level client').open(['org', 'id']);
  await plain.batchWrite({ put: times(9, (i) => ({ org: 'o', id: `${i}`, n: i % 3 === 2 ? 'bad' : i })) });
  const items = plain.use(validated(z.object({ n: z.number() })));
  const [pages, bad] = [[], []];
  const onInvalid = ({ key }) => bad.push(key.id);
  for (let cursor = ''; cursor !== undefined; ) {
    const page = await items.query(S('org').eq('o'), { limit: 4, cursor, onInvalid }).page();
    pages.push(page.items.map(({ id }) => id).join(''));
    cursor = page.cursor;
  }
  assert.deepEqual(
    [pages, bad],
    [
      ['0134', '67'],
      ['2', '5', '8'],
    ],
  );
  await assert.rejects(
    items.scan({ onInvalid: () => Promise.reject(new RangeError()) }).toArray(),
    RangeError,
  );
});

test('first reads one item, or as few more as a filter makes it', async () => {
  const { open, state } = fixture('low-level client');
  const items = await open(['org', 'id:N']);
  await items.batchWrite({ put: times(100, (id) => ({ org: 'o', id, n: id })) });
  const first = async (org, options) => {
    state.sent.length = 0;
    return [
      (await items.query(S('org').eq(org), options).first())?.id,
      ...state.sent.map(({ Limit }) => Limit),
    ];
  };
  assert.deepEqual(await first('o', { descending: true, limit: 50 }), [99, 1]);
  assert.deepEqual(await first('o', { filter: N('n').gt(3) }), [4, 1, 6]);
  assert.deepEqual(await first('none'), [undefined, 1]);
});

test("what an index with the table's partition key does not hold is the table's error", async () => {
  const shape = { partition: ['org'], sort: ['name'], projection: 'KEYS_ONLY' };
  const plain = await fixture('low-level client').open(['org', 'id'], {
    local: { ...shape, local: true },
    global: shape,
  });
  await plain.put({ org: 'o', id: '1', name: 'Ada', n: 1 });
  const read = (index, options) =>
    plain
      .index(index, 'org', 'name', { holds: [] })
      .query({ org: 'o' }, { index, ...options })
      .toArray();
  const [filter, projection] = [N('n').eq(1), ['n']];
  for (const reading of [
    () => read('local', { filter }),
    () => read('global', { filter }),
    () => read('global', { projection }),
  ]) {
    assert.deepEqual((await rejected('unused-part', reading())).path, ['n']);
  }
  assert.deepEqual(await read('local', { projection }), [{ n: 1 }]);
  assert.deepEqual(await read('local', { filter, projection, whole: true }), [{ n: 1 }]);
});

test.run();
