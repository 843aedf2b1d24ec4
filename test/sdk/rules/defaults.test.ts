import assert from 'node:assert/strict';
import { N } from 'dynamodb-xspec';
import { isoDate, timestamps, transactWrite, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { testOnApp } from '../../support/app.js';
import { refused, rejected } from '../../support/expect.js';

const key = { user: 'ada', id: '1' };
function ordersOf(start) {
  let ids = 0;
  return start()
    .convert({ at: isoDate })
    .compose({ pk: 'USER#{user}', sk: 'ORDER#{id}', g: '{status}#{at}' })
    .key('pk', 'sk')
    .only('type', 'order')
    .defaults({ type: 'order', status: 'new', id: () => `${++ids}` })
    .defaults({ status: 'open', at: () => new Date(0) });
}
const AT = '1970-01-01T00:00:00.000Z';
const stored = (id, status = 'open') => ({
  pk: 'USER#ada',
  sk: `ORDER#${id}`,
  g: `${status}#${AT}`,
  type: 'order',
  user: 'ada',
  id,
  status,
  at: AT,
});

testOnApp(
  'every put and create fills in what is absent, once, before anything is derived',
  async ({ start, all }) => {
    const orders = ordersOf(start);
    const given = Object.freeze({ user: 'ada', status: undefined });
    assert.deepEqual(await orders.create(given), { ...stored('1'), at: new Date(0) });
    await orders.put({ user: 'ada', status: 'paid' });
    await orders.batchWrite({ put: [given, given] });
    await transactWrite([orders.tx.create(given), orders.tx.put(given)]);
    assert.deepEqual(await all(), [
      stored('1'),
      stored('2', 'paid'),
      ...['3', '4', '5', '6'].map((id) => stored(id)),
    ]);
    assert.equal((await orders.put({ ...key, status: null })).status, null);
  },
);

testOnApp(
  'an upsert stores the defaults that neither the patch nor the item has',
  async ({ start, raw, all }) => {
    const plain = ordersOf(start);
    for (const orders of [plain, plain.use({ afterRead: (item) => item })]) {
      for (const upsert of [
        (patch) => orders.patch(key, patch, { upsert: true }),
        (patch) => transactWrite([orders.tx.patch(key, patch, { upsert: true })]),
      ]) {
        await upsert({ status: 'paid' });
        await upsert({ n: 1 });
        assert.deepEqual(await all(), [{ ...stored('1', 'paid'), n: 1 }]);
        await raw.put({ pk: 'USER#ada', sk: 'ORDER#1', type: 'order', ...key });
        await upsert({});
        assert.deepEqual(await all(), [stored('1')]);
        await orders.delete(key);
        await upsert({ status: null });
        assert.deepEqual(await all('status', 'at'), [{ at: AT }]);
        await orders.delete(key);
      }
    }
  },
);

testOnApp('reads and other updates use no default', async ({ start, all }) => {
  const orders = ordersOf(start);
  await orders.update(key, N('n').add(1));
  await orders.patch(key, { n: 2 });
  await orders.modify(key, (order) => ({ ...order, n: 3 }));
  assert.deepEqual(await all('status', 'at', 'n'), [{ n: 3 }]);
  assert.equal((await orders.get(key)).status, undefined);
  refused('invalid-key', () => orders.keyOf({ user: 'ada' }));
});

testOnApp('a transaction that is made anew under its token has the same defaults', async ({ start, all }) => {
  const orders = ordersOf(start).defaults({ nonce: Math.random }).use(timestamps('createdAt', 'updatedAt'));
  const token = crypto.randomUUID();
  const send = () =>
    transactWrite(
      [orders.tx.create({ user: 'ada' }), orders.tx.patch({ ...key, id: 'x' }, {}, { upsert: true })],
      { token },
    );
  await send();
  await send();
  assert.deepEqual(await all('id'), [{ id: '1' }, { id: 'x' }]);
});

testOnApp(
  'a default does not move an item that holds its id only inside its key',
  async ({ start, raw, all }) => {
    const orders = ordersOf(start);
    await raw.put({ pk: 'USER#ada', sk: 'ORDER#old', type: 'order', user: 'ada' });
    await orders.put(await orders.get({ user: 'ada', id: 'old' }));
    assert.deepEqual(await all('sk', 'id', 'status'), [{ sk: 'ORDER#old', status: 'open' }]);
  },
);

testOnApp('what the table works out takes no default', async ({ start }) => {
  const orders = ordersOf(start);
  refused('overlapping-paths', () => orders.defaults({ g: 'x' }));
  refused('overlapping-paths', () => orders.defaults({ h: 'x' }).compose({ h: '{n}' }));
  refused('overlapping-paths', () => orders.defaults({ v: 1 }).use(versioned('v')));
});

const storedKey = { pk: 'p', sk: 's' };
const UPSERTS = [
  (items, patch) => items.patch(storedKey, patch, { upsert: true }),
  (items, patch) => transactWrite([items.tx.patch(storedKey, patch, { upsert: true })]),
];

testOnApp('a default leaves a field alone that is read from an older attribute', async ({ start, raw }) => {
  const upgrade = ({ tier, ...item }) => ({ ...item, plan: item.plan ?? tier });
  const plain = start().key('pk', 'sk').defaults({ plan: 'free', seats: 1 });
  const coded = plain.codec({ encode: (object) => object, decode: upgrade });
  for (const items of [coded, plain.use({ afterRead: async (item) => upgrade(item) })]) {
    for (const upsert of UPSERTS) {
      for (const [tier, plan] of [
        ['pro', 'pro'],
        [undefined, 'free'],
      ]) {
        await raw.put({ ...storedKey, tier });
        await upsert(items, { n: 1 });
        assert.deepEqual(await items.get(storedKey), { ...storedKey, n: 1, seats: 1, plan });
      }
    }
  }
  assert.equal((await coded.put({ ...storedKey, tier: 'pro' })).plan, 'pro');
  await raw.delete(storedKey);
  assert.equal((await UPSERTS[0](coded, { tier: 'pro' })).plan, 'pro');
});

testOnApp("a new item gets its default, whatever the codec's own fallback", async ({ start, raw }) => {
  for (const fallback of [() => 'basic', () => crypto.randomUUID()]) {
    const decode = (item) => ({ plan: fallback(), ...item });
    const items = start()
      .key('pk', 'sk')
      .defaults({ plan: 'free' })
      .codec({ encode: (object) => object, decode });
    assert.equal((await items.put(storedKey)).plan, 'free');
    await raw.delete(storedKey);
  }
});

testOnApp('a default that marks a format upgrades the item with it', async ({ start, raw }) => {
  const decode = ({ format, price, ...item }) => ({ ...item, price: format === 2 ? price : price * 100 });
  const items = start()
    .key('pk', 'sk')
    .defaults({ format: 2 })
    .codec({ encode: (object) => ({ ...object, format: 2 }), decode });
  await raw.put({ ...storedKey, price: 5 });
  assert.equal((await UPSERTS[0](items, { n: 1 })).price, 500);
});

testOnApp('an empty set is no reason for a default', async ({ start, all }) => {
  const items = start()
    .key('pk', 'sk')
    .defaults({ roles: new Set(['editor']) });
  const puts = [
    (item) => items.put(item),
    (item) => items.batchWrite({ put: [item] }),
    (item) => transactWrite([items.tx.put(item)]),
  ];
  for (const put of puts) {
    const item = await items.put(storedKey);
    item.roles.delete('editor');
    await put(item);
    assert.deepEqual(await all(), [storedKey]);
  }
});

testOnApp('a default sends no object that shows a key to another item', async ({ start, all }) => {
  const notes = start()
    .compose({ pk: '{user}', sk: 'N#{id}' })
    .key('pk', 'sk')
    .defaults({ user: 'ada', id: () => crypto.randomUUID() });
  const note = { ...notes.keyOf({ user: 'ada', id: '1' }), text: 'x' };
  for (const write of [notes.put, notes.create])
    assert.deepEqual((await rejected('invalid-key', write(note))).path, ['id']);
  await notes.put({ ...note, id: '1' });
  assert.deepEqual(await all('sk'), [{ sk: 'N#1' }]);
});

testOnApp('an upsert raises updatedAt, though that has a default', async ({ start }) => {
  let time = 0;
  const items = start()
    .key('pk', 'sk')
    .defaults({ updatedAt: 0 })
    .use(timestamps('createdAt', 'updatedAt', { now: () => ++time }));
  for (const upsert of UPSERTS) await upsert(items, { n: 1 });
  assert.equal((await items.get(storedKey)).updatedAt, 2);
});

test.run();
