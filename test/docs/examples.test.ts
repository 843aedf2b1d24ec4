import assert from 'node:assert/strict';
import { table } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { listUsers } from '../../examples/list-users.js';
import { patchUser } from '../../examples/patch-user.js';
import { placeOrder } from '../../examples/place-order.js';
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

test.run();
