// Ranges and cursors that come from a request's optional parameters.
import assert from 'node:assert/strict';
import { S } from 'dynamodb-xspec';
import { collection, isoDate, table } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { testOnApp } from '../../../support/app.js';

const sortKeys = async (results) => (await results.toArray()).map(({ sk }) => sk);

testOnApp('a bound to the second goes by that second, in its own spelling too', async ({ raw, start }) => {
  const second = '2026-01-15T10:00:00';
  const times = ['2026-01-15T09:59:59.999Z', second, `${second}.000Z`, `${second}.001Z`];
  await raw.batchWrite({
    put: times.flatMap((at, n) => [
      { pk: 'plain', sk: at, n },
      { pk: 'composed', sk: `${at}#x`, at, n },
    ]),
  });
  const plain = start().convert({ sk: isoDate }).key('pk', 'sk');
  const composed = start().convert({ at: isoDate }).compose({ sk: '{at}#{id}' }).key('pk', 'sk');
  for (const [items, pk, name] of [
    [plain, 'plain', 'sk'],
    [composed, 'composed', 'at'],
  ]) {
    const found = async (range) =>
      (await items.query({ pk, [name]: range }).toArray()).map(({ n }) => n).join('');
    const ranges = [
      { le: second },
      { gt: second },
      { lt: second },
      { ge: second },
      { ge: second, le: second },
    ];
    assert.deepEqual(await Promise.all(ranges.map(found)), ['012', '3', '0', '123', '12']);
  }
});

testOnApp('a range without bounds is no range, whatever is missing before it', async ({ start }) => {
  const composed = start()
    .compose({ pk: 'B#{board}', sk: '{status}#{at}' })
    .key('pk', 'sk')
    .only('type', 'card');
  const derived = start()
    .compose({ pk: 'B#{board}' })
    .derive('sk', ['status', 'at'], ({ status, at }) => `${status}#${at}`)
    .key('pk', 'sk');
  await composed.batchWrite({
    put: ['done', 'open'].map((status) => ({ type: 'card', board: 'b', status, at: '1' })),
  });
  for (const cards of [composed, collection({ composed }), derived]) {
    const count = (at) => cards.query({ board: 'b', status: undefined, at }).count();
    assert.equal(await count({ ge: undefined }), 2);
    // The function of `derive` may take a map, so there `{}` is a value.
    if (cards !== derived) assert.equal(await count({}), 2);
    await assert.rejects(count({ ge: '1' }), { code: 'invalid-key-condition' });
    await assert.rejects(cards.query({ board: 'b', other: {} }).count(), { code: 'invalid-key-condition' });
  }
});

testOnApp('a cursor goes on in a range that has moved', async ({ raw }) => {
  await raw.batchWrite({
    put: ['01', '02', '03', '04', '05'].flatMap((sk) => [
      { pk: 'a', sk },
      { pk: 'b', sk },
    ]),
  });
  const { cursor } = await raw.query({ pk: 'a', sk: { ge: '01' } }, { limit: 2 }).page();
  const from = (sk, descending = false) => sortKeys(raw.query({ pk: 'a', sk }, { cursor, descending }));
  assert.deepEqual(await from({ ge: '04' }), ['04', '05']);
  assert.deepEqual(await from({ gt: '02', lt: '05' }), ['03', '04']);
  assert.deepEqual(await from({ gt: '02' }), ['03', '04', '05']);
  assert.deepEqual(await from({ lt: '02' }, true), ['01']);
  assert.deepEqual(await from({ ge: '04' }, true), []);
  assert.deepEqual(await raw.query({ pk: 'a', sk: { le: '01' } }, { cursor }).page(), {
    items: [],
    cursor: undefined,
  });
  assert.deepEqual(await sortKeys(raw.query(S('pk').eq('a').and(S('sk').between('04', '09')), { cursor })), [
    '04',
    '05',
  ]);
  for (const other of [
    { pk: 'b', sk: { ge: '01' } },
    { pk: 'b', sk: { ge: '04' } },
    { pk: 'a', sk: { beginsWith: '04' } },
  ])
    await assert.rejects(raw.query(other, { cursor }).page(), { code: 'invalid-cursor' });
});

test('an empty LastEvaluatedKey ends a read', async () => {
  const client = { config: {}, send: async () => ({ Items: [{ pk: { S: 'a' } }], LastEvaluatedKey: {} }) };
  const items = table(client, 'items').key('pk');
  for (const results of [items.scan(), items.query({ pk: 'a' }, { limit: 5 })])
    assert.deepEqual(await results.page(), { items: [{ pk: 'a' }], cursor: undefined });
});

testOnApp('an empty object is a partition under a converter to JSON', async ({ start, raw }) => {
  const items = start()
    .convert({ pk: { encode: JSON.stringify, decode: JSON.parse } })
    .key('pk', 'sk');
  await items.put({ pk: {}, sk: 'a' });
  assert.deepEqual(await sortKeys(items.query({ pk: {}, sk: {} })), ['a']);
  await assert.rejects(raw.query({ pk: {} }).count(), { code: 'invalid-key-condition' });
});

testOnApp(
  'a member that only composes the keys of an index, in another partition, is in no query of the others',
  async ({ start }) => {
    const kind = (type, templates) =>
      start()
        .compose({ pk: `${type}#{id}`, sk: type, ...templates })
        .key('pk', 'sk')
        .only('type', type);
    const orders = kind('order', { g: 'SHOP#{shop}', h: '{status}#{id}' }).index('gsi', 'g', 'h');
    await orders.put({ type: 'order', id: '1', shop: 'oslo', status: 'open' });
    const byOthers = [
      { shop: 'oslo' },
      { shop: 'oslo', status: 'open' },
      { g: 'SHOP#oslo', status: { ge: 'a' } },
    ];
    for (const g of ['STAFF#{shop}', 'EMAIL#{email}']) {
      const staff = kind('staff', { g, h: 'STAFF#{id}' });
      await staff.put({ type: 'staff', id: '2', shop: 'oslo', email: 'e' });
      for (const values of byOthers) {
        const found = await collection({ staff, orders }).query(values, { index: 'gsi' }).toArray();
        assert.deepEqual(
          found.map((entry) => entry.kind),
          ['orders'],
        );
      }
    }
    const sharing = collection({ orders, staff: kind('staff', { g: 'SHOP#{shop}', h: 'STAFF#{id}' }) });
    await assert.rejects(sharing.query(byOthers[1], { index: 'gsi' }).count(), {
      code: 'invalid-key-condition',
    });
  },
  { gsi: { partition: ['g'], sort: ['h'] } },
);

test.run();
