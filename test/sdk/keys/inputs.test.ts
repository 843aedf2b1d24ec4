// The stored inputs of a key, and items that hold their ids only inside their keys.
import assert from 'node:assert/strict';
import { N, remove, S, track } from 'dynamodb-xspec';
import { transactWrite } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { byUserAndId, testOnApp } from '../../support/app.js';
import { rejected } from '../../support/expect.js';

const key = { user: 'ada', id: '1' };
const stored = { pk: 'USER#ada', sk: 'ORDER#1' };
const foreign = { ...stored, status: 'open', g: 'ada open' };
const indexed = (start) =>
  byUserAndId(start()).derive('g', ['user', 'status'], ({ user, status }) => `${user} ${status}`);
const pay = S('status').set('paid');
const PAYMENTS = [
  (orders, at) => orders.patch(at, { status: 'paid' }),
  (orders, at) => orders.use({ afterRead: (item) => item }).patch(at, { status: 'paid' }),
  (orders, at) => orders.update(at, pay),
  (orders, at) => orders.update(at, pay, { mustExist: true }),
  (orders, at) => orders.save(track(at).update(pay)),
  (orders, at) => orders.modify(at, (order) => ({ ...order, status: 'paid' })),
  (orders, at) => transactWrite([orders.tx.patch(at, { status: 'paid' })]),
  (orders, at) => transactWrite([orders.tx.update(at, pay)], { token: crypto.randomUUID() }),
];

testOnApp(
  'inputs that the caller gives count on every route, and are stored',
  async ({ start, raw, all }) => {
    const orders = indexed(start);
    for (const write of PAYMENTS) {
      await raw.put(foreign);
      await write(orders, key);
      assert.deepEqual(await all(), [{ ...stored, ...key, status: 'paid', g: 'ada paid' }], `${write}`);
    }
    for (const write of [() => orders.modify(key, () => {}), () => orders.patch(key, { gone: null })]) {
      await raw.put(foreign);
      await write();
      assert.deepEqual(await all(), [{ ...foreign, ...key }]);
    }
    assert.deepEqual(
      await orders.update(key, N('n').add(1), { mustExist: true, returnValues: 'UPDATED_NEW' }),
      { n: 1 },
    );
  },
);

testOnApp(
  'an attribute that is derived from an unknown input stays, or the write is refused',
  async ({ start, raw, all, requests }) => {
    const orders = indexed(start);
    await raw.put(foreign);
    const item = await orders.get(stored);
    assert.equal(await requests(() => orders.modify(orders.keyOf(item), () => {})), 'Get');
    for (const write of [...PAYMENTS, () => orders.put(Object.assign(item, { status: 'paid' }))]) {
      assert.deepEqual((await rejected('invalid-key', write(orders, stored))).path, ['user'], `${write}`);
    }
    await orders.put(Object.assign(item, { status: 'open', n: 1 }));
    await orders.patch(stored, { status: 'open' });
    await orders.modify(stored, (order) => order.n++);
    assert.deepEqual(await all(), [{ ...foreign, n: 2 }]);
    assert.deepEqual(await orders.modify(stored, ({ status, ...order }) => order), { ...stored, n: 2 });
  },
);

testOnApp(
  'a fallback never gives an input a value that contradicts the key',
  async ({ start, raw, all, requests }) => {
    const orders = byUserAndId(start());
    const other = S('id').setIfNotExists('2');
    const hooked = orders.use({ beforeWrite: (write) => ({ ...write, actions: [...write.actions, other] }) });
    const writes = [
      () => orders.update(key, other),
      () => transactWrite([orders.tx.update(key, other)]),
      () => hooked.update(key, N('n').add(1)),
      () => hooked.patch(key, { n: 1 }, { upsert: true }),
    ];
    for (const before of [[], [stored]]) {
      await raw.batchWrite({ put: before });
      for (const write of writes) assert.deepEqual((await rejected('invalid-key', write())).path, ['id']);
      assert.deepEqual(await all(), before);
    }
    await orders.put(key);
    for (const write of writes) assert.match(await requests(write), /^(Update|TransactWrite)$/);
    assert.equal((await orders.get(key)).id, '1');
  },
);

testOnApp(
  'an item that is deleted between two requests is created with its constants',
  async ({ start, raw, state }) => {
    const items = start()
      .key('pk', 'sk')
      .derive('shard', [], () => 'ALL');
    await items.put(stored);
    let updates = 0;
    state.intercept = async (input, next, command) => {
      if (command === 'UpdateItemCommand' && ++updates === 2) await raw.delete(stored);
      return next(input);
    };
    assert.deepEqual(await items.update(stored, N('m.n').add(1), { createParents: true }), {
      ...stored,
      m: { n: 1 },
      shard: 'ALL',
    });
  },
);

testOnApp(
  'an update that only removes adds nothing to a missing or an expired item',
  async ({ start, raw, all, state }) => {
    const orders = indexed(start)
      .only('type', 'order')
      .derive('shard', [], () => 'ALL')
      .expiring('ttl');
    for (const write of [
      () => orders.update(key, remove('status')),
      () => transactWrite([orders.tx.update(key, remove('note'))]),
    ]) {
      await write();
      // DynamoDB Local stores the key for such an update. The live service stores nothing.
      const { UpdateExpression } = state.sent.at(-1).TransactItems?.[0].Update ?? state.sent.at(-1);
      assert.match(UpdateExpression, /^REMOVE [#\d, ]+$/);
      await raw.delete(stored);
    }
    const expired = await raw.put({ ...foreign, type: 'order', ttl: 1 });
    assert.deepEqual([await orders.update(key, remove('status')), await all()], [stored, [expired]]);
  },
);

test.run();
