// hideDerived.
import assert from 'node:assert/strict';
import { marshall } from '@aws-sdk/util-dynamodb';
import { N, track } from 'dynamodb-xspec';
import { transactGet, validated } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { testOnApp } from '../../support/app.js';
import { rejected } from '../../support/expect.js';

const key = { user: 'ada', id: '1' };
const order = { ...key, n: 1 };
const strict = validated(z.strictObject({ user: z.string(), id: z.string(), n: z.number() }));
const shownOf = (start) =>
  start()
    .compose({ pk: 'USER#{user}', sk: 'ORDER#{id}', g: '{n:2}' })
    .key('pk', 'sk')
    .index('byN', 'pk', 'g');
const INDEXES = { byN: { partition: ['pk'], sort: ['g'] } };

testOnApp(
  'every call gives the item alone, which a strict schema fits, in as many requests',
  async ({ start, requests, all }) => {
    const calls = [
      (orders) => orders.put(order),
      (orders) => orders.get(key),
      (orders) => orders.update(key, N('n').set(1)),
      (orders) => orders.patch(key, { n: 1 }),
      (orders) =>
        orders.modify(key, (item) => ({ ...item, n: 2 })).then(() => orders.modify(key, () => order)),
      async (orders) => (await orders.save(track(await orders.get(key)).update(N('n').set(1)))).item,
      async (orders) => (await orders.batchGet([key]))[0],
      async (orders) => (await transactGet([orders.tx.get(key)]))[0],
      (orders) => orders.query({ user: 'ada' }, { index: 'byN' }).first(),
      (orders) => orders.scan({ projection: ['user', 'id', 'n', 'pk'] }).first(),
      async (orders) =>
        (await orders.fromStream({ dynamodb: { NewImage: marshall((await all())[0]) } })).after,
      async (orders) => orders.delete(orders.keyOf(await orders.get(key))),
    ];
    const schema = validated(z.object({}));
    for (const call of calls) {
      await shownOf(start).put(order);
      const usual = await requests(() => call(shownOf(start).use(schema)));
      await shownOf(start).put(order);
      const hidden = shownOf(start).use(strict).hideDerived();
      assert.equal(await requests(async () => assert.deepEqual(await call(hidden), order)), usual, `${call}`);
    }
  },
  INDEXES,
);

testOnApp(
  'without it, a strict schema is told of it',
  async ({ start }) => {
    const { message } = await rejected('invalid-item', shownOf(start).use(strict).put(order));
    assert.match(message, /derived attributes pk, sk, g, so add hideDerived\(\)/);
  },
  INDEXES,
);

testOnApp(
  'a result still names its item and its place, whatever is stored there',
  async ({ start, raw, all }) => {
    const orders = shownOf(start).hideDerived();
    await raw.batchWrite({
      put: [
        { pk: 'USER#ada', sk: 'ORDER#0', g: '01' },
        { pk: 'USER#ada', sk: 'ORDER#1', g: 'stale', ...order },
        { pk: 'USER#ada', sk: 'ORDER#2', g: 'zz', ...order, id: '2' },
      ],
    });
    const read = (cursor = undefined) => orders.query({ user: 'ada' }, { index: 'byN', cursor });
    const found = await read().toArray();
    assert.deepEqual(found, [{}, order, { ...order, id: '2' }]);
    for (const [i, item] of found.entries())
      assert.deepEqual(await read(read().cursorAt(item)).toArray(), found.slice(i + 1));
    await orders.batchWrite({ delete: found.map((item) => orders.keyOf(item)) });
    assert.deepEqual(await all(), []);
  },
  INDEXES,
);

test.run();
