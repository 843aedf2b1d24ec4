// Writes to the very input that an item holds only inside a derived attribute.
import assert from 'node:assert/strict';
import { N, remove, S, track } from 'dynamodb-xspec';
import { timestamps, transactWrite, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { testOnApp } from '../../support/app.js';

const key = { pk: 'a', sk: 'b' };

testOnApp('an action that builds on an embedded input is refused on every route', async ({ raw }) => {
  const items = raw.compose({ g: '{status}#{cents:4}', h: 'SHOP#{shop}' });
  const stored = await raw.put({ ...key, status: 'open', g: 'open#0100', h: 'SHOP#oslo' });
  for (const [input, action] of [
    ['cents', N('cents').add(5)],
    ['cents', N('cents').setIfNotExists(0)],
    ['cents', N('cents').set(N('cents').ifNotExists(0).plus(100))],
    ['shop', S('shop').setIfNotExists('rome')],
  ]) {
    for (const write of [
      () => items.update(key, action),
      () => items.update(key, [action, N('m.n').add(1)], { createParents: true }),
      () => items.save(track(key).update(action)),
      () => transactWrite([items.tx.update(key, action)]),
    ])
      await assert.rejects(write(), { code: 'invalid-key', path: [input], key });
  }
  assert.deepEqual(await raw.get(key), stored);
  await items.patch(key, { cents: 100 });
  assert.equal((await items.update(key, N('cents').add(5))).g, 'open#0105');
});

testOnApp('such an action is made where it loses nothing', async ({ raw }) => {
  const items = raw.compose({ g: '{status}#{cents:4}' });
  for (const [g, actions, expected] of [
    ['open#0000', N('cents').add(5), 'open#0005'],
    ['open#0100', N('cents').setIfNotExists(100), 'open#0100'],
    ['open', N('cents').add(5), 'open#0005'],
    ['open#soon', N('cents').add(5), 'open#0005'],
    ['open#0100', [N('cents').add(5), remove('status')], undefined],
  ]) {
    await raw.put({ ...key, status: 'open', g });
    assert.equal((await items.update(key, actions)).g, expected, `${g} ${actions}`);
  }
  await raw.put({ ...key, born: 'B#2020' });
  const stamped = raw
    .use(timestamps('createdAt', 'updatedAt', { now: () => '2026' }))
    .compose({ born: 'B#{createdAt}' });
  assert.equal((await stamped.update(key, N('n').add(1))).born, 'B#2026');
});

testOnApp(
  'a put of null for an embedded input removes the attribute, unless a read shows that null',
  async ({ raw }) => {
    const plain = raw.compose({ g: 'SHOP#{shop}' });
    const showing = (decode) => plain.codec({ encode: (object) => object, decode });
    const withNull = (item) => ({ shop: null, ...item });
    for (const [items, stored, expected] of [
      [plain, {}, undefined],
      [showing(async (item) => item), {}, undefined],
      [plain, { shop: null }, 'SHOP#oslo'],
      [showing(withNull), {}, 'SHOP#oslo'],
      [plain.use({ afterRead: async (item) => withNull(item) }), {}, 'SHOP#oslo'],
    ]) {
      for (const put of [
        (read) => items.put(Object.assign(read, { shop: null })),
        (read) => items.put({ ...read, shop: null }),
        (read) => items.batchWrite({ put: [Object.assign(read, { shop: null })] }),
        (read) => transactWrite([items.tx.put({ ...read, shop: null })]),
      ]) {
        await raw.put({ ...key, g: 'SHOP#oslo', ...stored });
        await put(await items.get(key));
        assert.equal((await raw.get(key)).g, expected, `${put}`);
      }
    }
  },
);

testOnApp(
  'a put in a transaction that reads first and must fail gives its reason',
  async ({ raw, start }) => {
    await raw.put({ ...key, v: 2 });
    for (const [explain, token] of [
      [true, crypto.randomUUID()],
      [false, undefined],
      [false, crypto.randomUUID()],
    ]) {
      const items = start({ explain }).key('pk', 'sk').compose({ g: 'S#{shop}' }).use(versioned('v'));
      const { reasons } = await transactWrite([items.tx.put({ ...key, g: 'S#x' })], { token }).catch(
        (error) => error,
      );
      assert.deepEqual(
        reasons?.map(({ code }) => code),
        ['version-conflict'],
      );
    }
  },
);

test.run();
