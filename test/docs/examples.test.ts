import assert from 'node:assert/strict';
import { DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
import { N } from 'dynamodb-xspec';
import { table } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { listUsers } from '../../examples/list-users.js';
import { parcelDesk } from '../../examples/parcels.js';
import { patchUser } from '../../examples/patch-user.js';
import { placeOrder } from '../../examples/place-order.js';
import { Repository } from '../../examples/repository.js';
import { usageMeter } from '../../examples/usage-meter.js';
import { usersTable } from '../../examples/users.js';
import { client, createTable } from '../support/dynamo.js';
import { times } from '../support/expect.js';

async function call(handler, event) {
  const { statusCode, body } = await handler(event);
  return { statusCode, ...JSON.parse(body) };
}

test('the PATCH handler keeps to its allow-list and checks the version', async () => {
  const users = usersTable(client, await createTable(['org', 'id']));
  await users.put({ org: 'o', id: '1', name: 'Ada', nickname: 'A', role: 'member' });
  const patch = (body, version = '1', id = '1') =>
    call(patchUser(users), { pathParameters: { org: 'o', id }, headers: { 'if-match': version }, body });
  for (const body of [
    '{"role":"admin"}',
    '{"name":"x","__proto__":{}}',
    '{"name":1}',
    '{"name":null}',
    '[',
    'null',
  ]) {
    assert.equal((await patch(body)).statusCode, 400, body);
  }
  const { statusCode, name, nickname, role, version, profile } = await patch(
    '{"name":"Bo","nickname":null,"profile":{"city":"Oslo"}}',
  );
  assert.deepEqual(profile, { city: 'Oslo' });
  assert.deepEqual([statusCode, name, nickname, role, version], [200, 'Bo', undefined, 'member', 2]);
  assert.deepEqual(await patch('{"name":"Cy"}'), { statusCode: 412, version: 2 });
  assert.equal((await patch('{"name":"Cy"}', '1', 'nobody')).statusCode, 404);
  assert.equal((await patch('{"name":"Cy"}', '')).statusCode, 428);
});

test('the list handler pages with cursors, and refuses a bad one', async () => {
  const users = usersTable(client, await createTable(['org', 'id']));
  await Promise.all(
    times(6, (i) => users.put({ org: 'o', id: `${i}`, name: i % 2 ? 'Bo' : 'Ada', role: 'member' })),
  );
  const list = (queryStringParameters) =>
    call(listUsers(users), { pathParameters: { org: 'o' }, queryStringParameters });
  const { items, cursor } = await list({ prefix: 'A', limit: '2' });
  assert.deepEqual(
    items,
    ['0', '2'].map((id) => ({ id, name: 'Ada' })),
  );
  assert.deepEqual(await list({ prefix: 'A', limit: '2', cursor }), {
    statusCode: 200,
    items: [{ id: '4', name: 'Ada' }],
  });
  for (const bad of [{ cursor: 'nonsense' }, { limit: 'many' }])
    assert.equal((await list(bad)).statusCode, 400);
});

test('the order handler commits whole, or tells which part stood in the way', async () => {
  const names = {};
  for (const name of ['customers', 'carts', 'orders', 'stock']) names[name] = await createTable(['id']);
  const [customers, carts, orders, stock] = Object.values(names).map((name) => table(client, name).key('id'));
  await Promise.all([customers.put({ id: 'c', active: true }), stock.put({ id: 'tea', left: 3 })]);
  const order = async (id) => {
    await carts.put({ id: 'c', product: 'tea', count: 2 });
    return call(placeOrder(client, names), { pathParameters: { customer: 'c', order: id } });
  };
  assert.deepEqual([(await order('1')).statusCode, await carts.get({ id: 'c' })], [201, undefined]);
  assert.deepEqual(await order('2'), { statusCode: 409, error: 'Not enough in stock.' });
  assert.deepEqual(
    [await orders.scan().count(), await stock.get({ id: 'tea' })],
    [1, { id: 'tea', left: 1 }],
  );
});

test("the generic repository passes its caller's actions on", async () => {
  const books = new Repository(client, await createTable(['tenant', 'id']));
  const key = { tenant: 't', id: '1' };
  await books.add({ ...key, title: 'Emma', loans: 0 });
  await books.change(key, [N('loans').add(1)], N('loans').lt(1));
  await assert.rejects(books.change(key, N('loans').add(1), N('loans').lt(1)), { code: 'condition-failed' });
  const { updatedAt } = await books.set(key, 'title', 'Persuasion');
  assert.deepEqual(await books.list('t'), [{ ...key, title: 'Persuasion', loans: 1, updatedAt }]);
  await books.remove(key);
  await assert.rejects(books.remove(key), { code: 'condition-failed' });
});

test('a parcel moves from state to state, and goes out with one of two couriers', async () => {
  const desk = parcelDesk(client, await createTable(['depot', 'id']));
  const key = { depot: 'oslo', id: '1' };
  await desk.receive(key, 4);
  assert.equal(await desk.deliver(key, 'Ada'), undefined);
  const raced = await Promise.all(['a', 'b'].map((courier) => desk.handOut(key, courier)));
  assert.equal(raced.filter(Boolean).length, 1);
  assert.deepEqual(await desk.takeBack(key, 7), { ...key, state: 'stored', shelf: 7 });
  await assert.rejects(desk.forget(key), { code: 'condition-failed' });
  assert.deepEqual(await desk.handOut(key, 'c'), { ...key, state: 'out', courier: 'c' });
  const delivered = await desk.deliver(key, 'Ada');
  assert.deepEqual(delivered, { ...key, state: 'delivered', courier: 'c', signedBy: 'Ada' });
  assert.deepEqual(await desk.forget(key), delivered);
});

test('the usage meter counts all of 20 racing first writes', async () => {
  const name = await createTable(['account']);
  const count = usageMeter(DynamoDBDocumentClient.from(client), name);
  await Promise.all(times(20, (i) => count('ada', '2026-01-15', i % 4 ? 'search' : 'export.csv')));
  const { usage } = await table(client, name).key('account').get({ account: 'ada' });
  assert.deepEqual(usage, { '2026-01-15': { search: 15, 'export.csv': 5 } });
});

test.run();
