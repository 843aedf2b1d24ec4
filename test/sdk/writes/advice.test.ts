// The advice of a message works when it is followed from the call that raised it.
import assert from 'node:assert/strict';
import { N, S } from 'dynamodb-xspec';
import { transactWrite, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { byUserAndId, testOnApp } from '../../support/app.js';

const key = { user: 'ada', id: '1' };
/** Resolves to the error, whose message has to match. */
const advised = (advice, promise) =>
  promise.then(
    () => assert.fail(`expected ${advice}`),
    (error) => assert.match(error.message, advice) ?? error,
  );

testOnApp('an item is moved by a transaction', async ({ start, all }) => {
  const orders = byUserAndId(start());
  const order = await orders.create({ ...key, n: 1 });
  for (const action of [S('id').set('2'), S('sk').set('ORDER#2')])
    await advised(/tx\.delete.*tx\.create/, orders.update(key, action));
  await transactWrite([orders.tx.delete(key), orders.tx.create({ ...order, id: '2' })]);
  assert.deepEqual(await all('sk', 'n'), [{ sk: 'ORDER#2', n: 1 }]);
});

testOnApp('a missing parent is made by what its route has', async ({ start }) => {
  const orders = byUserAndId(start());
  await orders.create(key);
  await advised(/tx\.patch/, transactWrite([orders.tx.update(key, N('a.n').set(1))]));
  await transactWrite([orders.tx.patch(key, { a: { n: 1 } })]);
  await advised(/createParents/, orders.update(key, N('b.n').set(1)));
  const { a, b } = await orders.update(key, N('b.n').set(1), { createParents: true });
  assert.deepEqual([a, b], [{ n: 1 }, { n: 1 }]);
});

testOnApp('a range on an input goes through compose and the object of a query', async ({ start }) => {
  const composed = start().compose({ pk: 'USER#{user}', sk: 'ORDER#{id}' }).key('pk', 'sk');
  await composed.batchWrite({ put: [key, { ...key, id: '2' }] });
  const read = (orders, range) => orders.query({ user: 'ada' }, { range }).count();
  await advised(/compose\(\).*range on sk itself/, read(byUserAndId(start()), S('id').ge('1')));
  await advised(/\{ id: \{ ge/, read(composed, S('id').ge('1')));
  await advised(
    /\{ ge, lt \} in the object/,
    read(composed, S('sk').ge('ORDER#1').and(S('sk').lt('ORDER#2'))),
  );
  assert.equal(await composed.query({ user: 'ada', id: { ge: '1', lt: '2' } }).count(), 1);
});

testOnApp('a versioned item is replaced with the version that was read', async ({ start }) => {
  const orders = byUserAndId(start()).use(versioned('v'));
  await orders.create(key);
  const { item } = await advised(/put\(\) with the version that you read/, orders.create(key));
  assert.equal((await orders.put({ ...key, v: item.v })).v, 2);
});

testOnApp("a stream's record is found inside another service's event", async ({ raw }) => {
  const record = { dynamodb: { Keys: { pk: { S: 'a' }, sk: { S: 'b' } }, SequenceNumber: '1' } };
  const json = JSON.stringify(record);
  for (const event of [
    { detail: record },
    { body: json },
    { Sns: { Message: json } },
    { kinesis: { data: btoa(json) } },
  ]) {
    const { message } = await advised(/so pass /, raw.fromStream(event));
    const unwrapped = new Function(
      'event',
      'message',
      'record',
      `return ${message.split('so pass ')[1].slice(0, -1)}`,
    )(event, event, event);
    assert.deepEqual((await raw.fromStream(unwrapped)).key, { pk: 'a', sk: 'b' });
  }
});

test.run();
