import assert from 'node:assert/strict';
import { test } from 'uvu';
import { rejected } from '../../../support/expect.js';
import { faults } from '../../../support/proxy.js';
import { testThroughProxy } from '../../../support/tables.js';

const key = { id: '1' };
const none = { returnValues: 'NONE' };

testThroughProxy("with 'NONE', patch and delete ask for nothing and give nothing", async (context) => {
  const { items, direct, proxy } = context;
  const same = { encode: (item) => item, decode: (item) => item };
  await direct.put(key);
  assert.equal(await items.patch(key, { m: { a: 1 } }, none), undefined);
  assert.equal(await items.patch(key, {}, none), undefined);
  assert.equal(await items.codec(same).patch(key, { n: 1 }, none), undefined);
  assert.equal(await items.patch({ id: '2' }, { gone: null }, { ...none, upsert: true }), undefined);
  assert.deepEqual(await direct.batchGet([key, { id: '2' }]), [{ ...key, m: { a: 1 }, n: 1 }, { id: '2' }]);
  assert.equal(await items.delete(key, none), undefined);
  assert.equal(await direct.get(key), undefined);
  const writes = proxy.calls.filter(({ operation }) => operation !== 'GetItem');
  assert.deepEqual([...new Set(writes.map(({ input }) => input.ReturnValues))], ['NONE']);
  await rejected('invalid-value', items.patch(key, {}, { returnValues: 'ALL_OLD' }));
  await rejected('invalid-value', items.delete(key, { returnValues: 'ALL_NEW' }));
});

testThroughProxy("only a delete with 'ALL_OLD' takes a lost reply for an error", async (context) => {
  const { items, direct, proxy } = context;
  await direct.put(key);
  assert.deepEqual(await items.delete(key, { returnValues: 'ALL_OLD' }), key);
  await direct.put(key);
  proxy.script(faults.applyAndReset);
  await rejected('outcome-unknown', items.delete(key, { returnValues: 'ALL_OLD' }));
  assert.deepEqual(proxy.operations(), ['DeleteItem']);
  await direct.put(key);
  proxy.script(faults.applyAndReset);
  assert.equal(await items.delete(key), undefined);
});

test.run();
