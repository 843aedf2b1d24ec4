// Keys with a converter.

import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { N, track } from 'dynamodb-xspec';
import { isoDate, transactGet, transactWrite } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { byUserAndId, testOnApp } from '../../support/app.js';
import { refused, rejected } from '../../support/expect.js';

const count = N('n').add(1);
const prefixed = { encode: (id) => `v1:${id}`, decode: (text) => text.slice(3) };
const padded = { encode: (id) => `${id}`.padStart(3, '0'), decode: Number };
const byPlainKey = (unkeyed) => unkeyed.key('pk', 'sk');

/** A table, the field that is converted, and the rest of the key. */
const LAYOUTS = [
  [byUserAndId, 'id', { user: 'ada' }],
  [byPlainKey, 'sk', { pk: 'ada' }],
];

testOnApp('a key may have the application’s form where that has another type', async ({ start, all }) => {
  for (const [describe, field, rest] of LAYOUTS) {
    for (const [converter, value] of [
      [isoDate, new Date(0)],
      [padded, 7],
    ]) {
      const items = describe(start().convert({ [field]: converter }));
      const [key, stored] = [value, converter.encode(value)].map((each) => ({ ...rest, [field]: each }));
      await items.update(key, count);
      await transactWrite([items.tx.update(key, count)]);
      await items.update(stored, count);
      await items.modify(key, (item) => item.n++);
      const item = await items.patch(key, { ...key, done: true });
      assert.deepEqual([item[field], item.n], [value, 4]);
      const reads = [
        items.get(key),
        items.batchGet([key]),
        transactGet([items.tx.get(key)]),
        items.query(key).toArray(),
      ];
      assert.deepEqual((await Promise.all(reads)).flat(), [item, item, item, item]);
      await items.batchWrite({ delete: [key] });
      assert.deepEqual(await all(), []);
    }
  }
});

testOnApp(
  'where both forms have one type, no write creates an item under the application’s form',
  async ({ start, raw, all }) => {
    for (const [describe, field, rest] of LAYOUTS) {
      const items = describe(start().convert({ [field]: prefixed }));
      const key = { ...rest, [field]: 'a' };
      await items.put(key);
      for (const write of [
        () => items.update(key, count),
        () => items.patch(key, { m: { n: 1 } }, { upsert: true }),
        () => items.save(track(key).update(count)),
        () => transactWrite([items.tx.update(key, count)]),
      ]) {
        const { path, message } = await rejected('invalid-key', write());
        assert.deepEqual([path, message.includes('keyOf')], [[field], true]);
      }
      await items.update(items.keyOf(key), count);
      await items.save(track(await items.get(items.keyOf(key))).update(count));
      assert.deepEqual(await all(field, 'n'), [{ [field]: 'v1:a', n: 2 }]);
      await items.delete(items.keyOf(key));

      // An item that is already stored under such a value can still be updated.
      const old = await describe(start()).put(key);
      assert.equal((await items.update(key, count)).n, 1);
      await raw.delete(raw.keyOf(old));
    }
  },
);

testOnApp('keyOf refuses a value that has neither form', async ({ start }) => {
  const items = byPlainKey(start().convert({ sk: isoDate }));
  assert.deepEqual(refused('invalid-value', () => items.keyOf({ pk: 'ada', sk: 'yesterday' })).path, ['sk']);
});

testOnApp('an update creates an item under a key that is converted one way', async ({ start, all }) => {
  const hash = (text) => createHash('sha256').update(text).digest('hex');
  for (const decode of [(stored) => stored, () => '(hidden)']) {
    const tokens = start()
      .convert({ sk: { encode: hash, decode } })
      .key('pk', 'sk');
    await tokens.update(tokens.keyOf({ pk: 'p', sk: 'secret' }), N('uses').add(1));
    assert.deepEqual(await all(), [{ pk: 'p', sk: hash('secret'), uses: 1 }]);
    await tokens.delete({ pk: 'p', sk: hash('secret') });
  }
});

testOnApp(
  'an update creates no item under another spelling of a date, and still reaches one',
  async ({ start, raw, all }) => {
    const events = start().convert({ at: isoDate }).compose({ sk: 'E#{at}' }).key('pk', 'sk');
    const key = { pk: 'p', at: '2026-01-01T00:00:00Z' };
    await rejected('invalid-key', events.patch(key, { n: 1 }, { upsert: true }));
    await rejected('invalid-key', transactWrite([events.tx.update(key, N('n').add(1))]));
    await raw.put({ ...key, sk: `E#${key.at}` });
    await events.update(key, N('n').add(1));
    assert.deepEqual(await all('at', 'n'), [{ at: key.at, n: 1 }]);
  },
);

testOnApp('an update creates no item under the key of another kind', async ({ start, all }) => {
  const orders = start().compose({ sk: '{type}#{id}' }).key('pk', 'sk').only('type', 'order');
  const key = { pk: 'p', type: 'invoice', id: '1' };
  const writes = [
    () => orders.update(key, N('n').add(1)),
    () => orders.patch(key, { n: 1 }, { upsert: true }),
    () => transactWrite([orders.tx.update(key, N('n').add(1))]),
  ];
  for (const write of writes) assert.deepEqual((await rejected('invalid-key', write())).path, ['type']);
  assert.deepEqual(await all(), []);
});

test.run();
