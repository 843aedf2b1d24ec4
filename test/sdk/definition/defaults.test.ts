import assert from 'node:assert/strict';
import { N } from 'dynamodb-xspec';
import { isoDate, timestamps, transactWrite, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { testOnApp } from '../../support/app.js';
import { refused } from '../../support/expect.js';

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

test.run();
