// Items that hold an input only inside a derived attribute, as other tools write them.
import assert from 'node:assert/strict';
import { N, remove, S, track } from 'dynamodb-xspec';
import { transactWrite, validated } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { testOnApp } from '../../support/app.js';
import { rejected } from '../../support/expect.js';

const key = { pk: 'p', sk: 's' };
const foreign = { ...key, status: 'open', g: 'DEPOT#9', h: '9#open' };
const open = (start) => start().key('pk', 'sk').compose({ g: 'DEPOT#{depot}', h: '{depot}#{status}' });
const VARIANTS = [
  (items) => items,
  (items) => items.use(validated(z.looseObject({}))),
  (items) => items.codec({ encode: (item) => ({ ...item }), decode: (item) => ({ ...item }) }),
  (items) => items.defaults({ depot: 'main' }),
];

/** Runs each write on the foreign item, through each variant of the table. */
async function forEachWrite({ start, raw }, writes, check) {
  for (const variant of VARIANTS) {
    for (const write of writes) {
      await raw.put(foreign);
      await check(write(variant(open(start))), `${variant} ${write}`);
    }
  }
}

testOnApp('a write of another field keeps the derived attributes', (app) =>
  forEachWrite(
    app,
    [
      (items) => items.update(key, N('n').add(1)),
      (items) => items.update(key, [N('n').add(1), S('status').set('open')]),
      (items) => items.patch(key, { n: 1 }, { upsert: true }),
      (items) => items.modify(key, (item) => ({ ...item, n: 1 })),
      (items) => transactWrite([items.tx.patch(key, { n: 1 }, { upsert: true })]),
      async (items) => items.save(track(await items.get(key)).update(N('n').set(1))),
      async (items) => items.put(Object.assign(await items.get(key), { n: 1 })),
      async (items) => items.batchWrite({ put: [Object.assign(await items.get(key), { n: 1 })] }),
      async (items) => items.hideDerived().put(Object.assign(await items.hideDerived().get(key), { n: 1 })),
      async (items) => items.put({ ...(await items.get(key)), n: 1 }),
      (items) => transactWrite([items.tx.put({ ...foreign, n: 1 })]),
      (items) => transactWrite([items.tx.put({ ...foreign, n: 1 })], { token: crypto.randomUUID() }),
    ],
    async (writing, name) => {
      await writing;
      assert.deepEqual(await app.all(), [{ ...foreign, n: 1 }], name);
    },
  ),
);

testOnApp('a write of another input is refused, and names the missing one', (app) =>
  forEachWrite(
    app,
    [
      (items) => items.update(key, S('status').set('paid')),
      (items) => items.patch(key, { status: 'paid' }),
      (items) => items.modify(key, (item) => ({ ...item, status: 'paid' })),
      (items) => transactWrite([items.tx.update(key, S('status').set('paid'))]),
      async (items) => items.put(Object.assign(await items.get(key), { status: 'paid' })),
      (items) => items.put({ ...foreign, status: 'paid' }),
    ],
    async (writing, name) => {
      assert.deepEqual(
        [(await rejected('invalid-key', writing)).path, await app.all()],
        [['depot'], [foreign]],
        name,
      );
    },
  ),
);

testOnApp('a write that gives the input derives anew, and one that removes an input removes', async (app) => {
  const leaves = (expected) => async (writing, name) => {
    await writing;
    assert.deepEqual(await app.all(), [{ ...key, ...expected }], name);
  };
  const giving = [
    (items) => items.patch(key, { depot: '7' }),
    (items) => items.put({ ...foreign, depot: '7' }),
  ];
  await forEachWrite(app, giving, leaves({ status: 'open', depot: '7', g: 'DEPOT#7', h: '7#open' }));
  const removing = [
    (items) => items.update(key, remove('status')),
    (items) => items.modify(key, ({ status, ...item }) => item),
  ];
  await forEachWrite(app, removing, leaves({ g: 'DEPOT#9' }));
  const naming = [
    (items) => items.update(key, remove('depot')),
    (items) => items.patch(key, { depot: null }),
  ];
  await forEachWrite(app, naming, leaves({ status: 'open' }));
});

testOnApp(
  'a backfill leaves such an item alone, and a nested patch keeps its attributes',
  async ({ start, raw, all, requests }) => {
    await raw.put(foreign);
    assert.equal(await requests(() => open(start).modify(key, () => {})), 'Get');
    const byInputs = start().compose({ pk: '{user}', g: '{user}#{depot}' }).key('pk', 'sk');
    await byInputs.patch({ user: 'p', sk: 's' }, { m: { n: 1 } });
    assert.deepEqual(await all(), [{ ...foreign, user: 'p', m: { n: 1 } }]);
  },
);

testOnApp(
  'a put of a copy without an input that was stored removes the attribute, in one request',
  async ({ start, all, requests }) => {
    const items = open(start);
    const { depot, ...rest } = await items.put({ ...key, depot: '9', status: 'open' });
    assert.deepEqual(
      [await requests(() => items.put(rest)), await all()],
      ['Put', [{ ...key, status: 'open' }]],
    );
    await items.put({ ...key, depot });
    await items.put(await items.get(key, { projection: ['pk', 'sk', 'g'] }));
    assert.deepEqual(await all(), [key]);
  },
);

testOnApp(
  'a patch that upgrades an item also removes an input that only a derived attribute holds',
  async (app) => {
    const items = open(app.start).codec({
      encode: ({ price, ...item }) => ({ ...item, price, format: 2 }),
      decode: ({ price, format, ...item }) => ({ ...item, price: format === 2 ? price : price * 100 }),
    });
    await app.raw.put({ ...foreign, price: 1 });
    await items.patch(key, { depot: null, price: 5 });
    assert.deepEqual(await app.all(), [{ ...key, status: 'open', price: 5, format: 2 }]);
  },
);

testOnApp('so does a patch that merges into a converted value, even if that changes nothing', async (app) => {
  const items = open(() => app.start().convert({ prefs: { encode: JSON.stringify, decode: JSON.parse } }));
  await app.raw.put({ ...foreign, prefs: '{"a":1}' });
  await items.patch(key, { depot: null, prefs: { a: 1 } });
  assert.deepEqual(await app.all(), [{ ...key, status: 'open', prefs: '{"a":1}' }]);
});

test.run();
