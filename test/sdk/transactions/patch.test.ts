import assert from 'node:assert/strict';
import { N, S } from 'dynamodb-xspec';
import { table, timestamps, transactWrite, validated, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { property, rejected } from '../../support/expect.js';
import { document, merged } from '../../support/patches.js';
import { faults } from '../../support/proxy.js';
import { testThroughProxy as proxied } from '../../support/tables.js';

const key = { id: '1' };
const codes = async (actions, options) =>
  (await rejected('transaction-canceled', transactWrite(actions, options))).reasons.map(({ code }) => code);

proxied('tx.patch stores what RFC 7396 gives', ({ direct }) =>
  property(150, document, document, async (item, patch) => {
    await direct.put({ ...item, ...key });
    await transactWrite([direct.tx.patch(key, patch)]);
    assert.deepEqual(await direct.get(key), { ...merged(item, patch), ...key });
  }),
);

proxied(
  'it reads only where it needs the item, and under the given token a lost race is version-conflict',
  async ({ proxy, items, direct }) => {
    await direct.put(key);
    await transactWrite([items.tx.patch(key, { n: 1 })]);
    assert.deepEqual(proxy.operations(), ['TransactWriteItems']);
    proxy.script(faults.pass, (call) => direct.patch(key, { m: { theirs: 1 } }).then(() => call.apply()));
    assert.deepEqual(
      await codes([items.tx.put({ id: '2' }), items.tx.patch(key, { m: { mine: 1 } })], {
        token: crypto.randomUUID(),
      }),
      ['None', 'version-conflict'],
    );
    assert.deepEqual(await direct.scan().toArray(), [{ ...key, n: 1, m: { theirs: 1 } }]);
  },
);

proxied('its guards and options mean what they do for patch', async ({ items: plain }) => {
  const items = plain.use(versioned('v'), validated(z.object({ n: z.number() })));
  await items.create({ ...key, n: 1 });
  for (const patch of [{ n: 2 }, { m: { a: 1 } }, {}]) {
    assert.deepEqual(await codes([items.tx.patch({ id: '2' }, patch)]), ['item-missing']);
    assert.deepEqual(await codes([items.tx.patch(key, patch, { expectedVersion: 9 })]), ['version-conflict']);
    assert.deepEqual(await codes([items.tx.patch(key, patch, { condition: N('n').eq(9) })]), [
      'ConditionalCheckFailed',
    ]);
  }
  await rejected('invalid-item', transactWrite([items.tx.patch(key, { n: 'x' })]));
  await transactWrite([
    items.tx.patch(key, { a: null }, { keepNulls: true }),
    items.tx.patch({ id: '2' }, { n: 2 }, { upsert: true }),
    plain.tx.patch({ id: '3' }, { gone: null }, { upsert: true }),
  ]);
  assert.deepEqual(await plain.batchGet([key, { id: '2' }, { id: '3' }]), [
    { ...key, n: 1, a: null, v: 2 },
    { id: '2', n: 2, v: 1 },
    { id: '3' },
  ]);
});

proxied(
  'the same actions under the same token make the same request',
  async ({ proxy, tableName, direct }) => {
    const sealed = {
      encode: (value) => `${Math.random()}|${JSON.stringify(value)}`,
      decode: (text) => JSON.parse(text.split('|')[1]),
    };
    const items = table(proxy.client(), tableName)
      .convert({ prefs: sealed })
      .key('id')
      .use(versioned('v'), timestamps('made', 'changed'));
    await items.put({ ...key, prefs: { a: 1 } });
    const once = [items.tx.patch(key, { prefs: { b: 1 } })];
    for (const actions of [() => [items.tx.patch(key, { m: { a: 1 } })], () => once]) {
      const token = crypto.randomUUID();
      proxy.script();
      await transactWrite(actions(), { token });
      await direct.update(key, S('note').set(token));
      await transactWrite(actions(), { token });
      assert.deepEqual(proxy.operations(), ['GetItem', 'TransactWriteItems', 'TransactWriteItems']);
      assert.deepEqual(proxy.calls[2].input, proxy.calls[1].input);
    }
    assert.equal((await direct.get(key)).v, 3);
  },
);

test.run();
