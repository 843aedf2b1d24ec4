// Which item an object means.
import assert from 'node:assert/strict';
import { N, track } from 'dynamodb-xspec';
import { isoDate, transactWrite } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { byUserAndId, testOnApp } from '../../support/app.js';
import { refused, rejected } from '../../support/expect.js';

const key = { user: 'ada', id: '1' };
const stored = { pk: 'USER#ada', sk: 'ORDER#1' };
const watching = { afterRead: (item) => item };
const count = N('n').add(1);
const PUTS = [
  (items, item) => items.put(item),
  (items, item) => items.create(item),
  (items, item) => items.batchWrite({ put: [item] }),
  (items, item) => transactWrite([items.tx.put(item)]),
];

testOnApp(
  'a Date that is shared with an item of another kind does not lead to that item',
  async ({ start, raw, all }) => {
    const [profiles, settings] = ['PROFILE', 'SETTINGS'].map((sk) =>
      start()
        .convert({ at: isoDate })
        .derive('pk', ['user'], ({ user }) => user)
        .derive('sk', [], () => sk)
        .key('pk', 'sk')
        .use(watching),
    );
    await profiles.put({ user: 'ada', name: 'Ada', at: new Date(0) });
    const { at } = await profiles.get({ user: 'ada' });
    const dark = { user: 'ada', theme: 'dark', at };
    for (const put of PUTS) {
      await put(settings, dark);
      assert.deepEqual(await all('sk', 'name', 'theme'), [
        { sk: 'PROFILE', name: 'Ada' },
        { sk: 'SETTINGS', theme: 'dark' },
      ]);
      await raw.delete(settings.keyOf(dark), { mustExist: true });
    }
  },
);

testOnApp(
  'a result that is put into a table with another rule gets that rule’s key',
  async ({ start, raw, all }) => {
    const [live, archive] = ['LIVE', 'ARCHIVE'].map((prefix) => byUserAndId(start(), prefix).use(watching));
    for (const put of PUTS) {
      await live.put(key);
      const item = await live.get(key);
      await put(archive, item);
      assert.equal(archive.scan().cursorAt(item), raw.scan().cursorAt(live.keyOf(item)));
      await rejected('invalid-key', archive.save(track(item).update(count)));
      await live.delete(key);
      assert.deepEqual(await all(), [{ ...key, pk: 'USER#ada', sk: 'ARCHIVE#1' }]);
      await archive.delete(key);
    }
  },
);

testOnApp(
  'an item without the inputs of its key is put through no other rule',
  async ({ start, raw, all }) => {
    const [orders, archive] = ['ORDER', 'ARCHIVE'].map((prefix) => byUserAndId(start(), prefix));
    await raw.put({ ...stored, tags: [] });
    const item = await orders.get(key);
    for (const put of PUTS) await rejected('invalid-key', put(archive, item));
    assert.deepEqual([archive.keyOf(item), archive.keyOf(structuredClone(item))], [stored, stored]);
    await rejected('invalid-key', orders.put({ tags: item.tags, other: true }));
    await orders.put({ ...item, n: 1 });
    assert.deepEqual(await all(), [{ ...stored, tags: [], n: 1 }]);
  },
);

testOnApp('a copy that was given another id means the other item, or is refused', async ({ start, all }) => {
  const orders = byUserAndId(start());
  const [first, second] = [await orders.put(key), await orders.put({ ...key, id: '2' })];
  const copy = { ...first, id: '2' };
  assert.deepEqual(orders.keyOf(copy), orders.keyOf(second));
  assert.equal(orders.scan().cursorAt(copy), orders.scan().cursorAt(first));
  assert.deepEqual((await rejected('invalid-key', orders.save(track(copy).update(count)))).path, ['sk']);
  refused('invalid-key', () => orders.tx.save(track(copy).update(count)));
  assert.deepEqual(await all(), [first, second]);
});

testOnApp('save finds an item whose key an older rule spelt', async ({ start, raw, all }) => {
  const old = { ...key, pk: 'user:ada', sk: 'order:1', tags: [] };
  const orders = byUserAndId(start());
  await raw.put(old);
  const item = await orders.scan().first();
  await orders.save(track(item).update(count));
  await transactWrite([orders.tx.save(track({ ...item }).update(count))]);
  assert.deepEqual(await all(), [{ ...old, n: 2 }]);
});

testOnApp('keyOf takes any object that has the fields of the key', async ({ start }) => {
  const orders = byUserAndId(start().convert({ at: isoDate }));
  const wrapped = orders.codec({
    encode: ({ order }) => ({ ...order.fields }),
    decode: (fields) => ({ order: { fields } }),
  });
  for (const object of [key, stored, { ...key, at: 'stored text', other: new URL('a:b') }]) {
    assert.deepEqual(orders.keyOf(object), stored);
  }
  for (const object of [key, stored, { order: { fields: key } }])
    assert.deepEqual(wrapped.keyOf(object), stored);
  const dated = start().convert({ sk: isoDate }).key('pk', 'sk');
  const text = { pk: 'p', sk: new Date(0).toISOString() };
  assert.deepEqual([dated.keyOf(text), dated.keyOf({ pk: 'p', sk: new Date(0) })], [text, text]);
});

testOnApp('a table that is described anew takes the results of an earlier description', async ({ start }) => {
  const open = () => byUserAndId(start());
  await open().put(key);
  assert.deepEqual(open().keyOf(await open().get(key, { projection: ['pk', 'sk'] })), stored);
});

/** Items that were stored before the table padded their ids. */
async function unpadded({ start, raw }) {
  await raw.batchWrite({ put: [1, 2, 3].map((id) => ({ pk: 'P', sk: `${id}`, id })) });
  return start().compose({ pk: 'P', sk: '{id:3}' }).key('pk', 'sk');
}

testOnApp('cursorAt goes by the stored key that a copy shows', async (app) => {
  const items = await unpadded(app);
  const cursor = items.query({}).cursorAt({ ...(await items.query({}).first()) });
  assert.equal((await items.query({}, { cursor }).first()).id, 2);
});

testOnApp('the item of an error is saved under its stored key', async (app) => {
  const items = await unpadded(app);
  const [first, condition] = [{ pk: 'P', sk: '1' }, N('id').eq(0)];
  const single = await rejected('condition-failed', items.delete(first, { condition }));
  const canceled = await rejected('transaction-canceled', transactWrite([items.tx.check(first, condition)]));
  for (const item of [single.item, canceled.reasons[0].item]) await items.save(track(item).update(count));
  assert.deepEqual(await app.all('n'), [{ n: 2 }, {}, {}]);
});

test.run();
