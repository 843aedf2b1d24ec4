// `stored` tells a bad item from a bad request.
import assert from 'node:assert/strict';
import { isoDate, transactGet, transactWrite, validated, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { testOnApp } from '../../support/app.js';

const [good, bad, missing] = ['good', 'bad', 'missing'].map((sk) => ({ pk: 'a', sk }));
const schema = validated(z.object({ n: z.number() }));

async function assertStored(expected, calls) {
  for (const call of calls) {
    const error = await call().then(
      () => assert.fail(`${call} passed`),
      (thrown) => thrown,
    );
    assert.deepEqual([error.code, error.stored === true], ['invalid-item', expected], `${call}`);
  }
}

testOnApp('an item that is invalid by itself is at fault on every route', async ({ raw }) => {
  await raw.put({ ...bad, n: 'one' });
  const items = raw.use(schema);
  await assertStored(true, [
    () => items.get(bad),
    () => items.batchGet([bad]),
    () => items.query({ pk: 'a' }).toArray(),
    () => transactGet([items.tx.get(bad)]),
    () => items.modify(bad, (item) => ({ ...item, n: 1 })),
    () => items.patch(bad, { note: 'x' }),
    () => items.patch(bad, { note: 'x' }, { upsert: true }),
    () => transactWrite([items.tx.patch(bad, { note: 'x' })]),
  ]);
});

testOnApp('a bad request is never blamed on the stored item', async ({ raw }) => {
  await raw.batchWrite({
    put: [
      { ...good, n: 1 },
      { ...bad, n: 'one' },
      { ...missing, n: 'one', ttl: 1 },
    ],
  });
  const items = raw.use(schema).expiring('ttl');
  const readsAnother = items.use({ beforeWrite: async () => void (await items.get(bad)) });
  await assertStored(false, [
    () => items.put({ ...bad, n: 'two' }),
    () => items.create({ ...missing, n: 'two' }),
    () => items.batchWrite({ put: [{ ...bad, n: 'two' }] }),
    () => items.patch(good, { n: 'two' }),
    () => items.modify(good, (item) => ({ ...item, n: 'two' })),
    () => items.patch(missing, { note: 'x' }, { upsert: true }),
    () => items.patch({ pk: 'none', sk: 'none' }, { note: 'x' }, { upsert: true }),
    () => transactWrite([items.tx.patch(good, { n: null })]),
    () => readsAnother.put({ ...good, n: 1 }),
  ]);
});

testOnApp(
  'a value that its converter or the version lock refuses is the fault of the item',
  async ({ raw, start }) => {
    await raw.put({ ...bad, at: 'soon', prefs: '{', v: 'one' });
    const json = { encode: JSON.stringify, decode: JSON.parse };
    const converting = (converters) => start().convert(converters).key('pk', 'sk');
    await assertStored(true, [
      () => converting({ at: isoDate }).get(bad),
      () => converting({ prefs: json }).patch(bad, { prefs: { a: 1 } }),
      () => raw.use(versioned('v')).modify(bad, (item) => ({ ...item, n: 1 })),
    ]);
    await assertStored(false, [() => raw.use(versioned('v')).put({ ...bad, v: 'one' })]);
  },
);

test.run();
