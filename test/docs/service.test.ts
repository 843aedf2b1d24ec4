// The single-table service of examples/, on DynamoDB Local.
import assert from 'node:assert/strict';
import { table } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { api } from '../../examples/service/api.js';
import { onChange } from '../../examples/service/on-change.js';
import { openTables } from '../../examples/service/tables.js';
import { client, createTable } from '../support/dynamo.js';
import { times } from '../support/expect.js';
import { openStream } from '../support/streams.js';

const DAY = 86_400;

async function openService() {
  const name = await createTable(['pk', 'sk'], {
    gsi1: { partition: ['gsi1pk'], sort: ['createdAt'] },
    byCoupon: { partition: ['redeemed'] },
  });
  // Each user and order is made a day after the last.
  const clock = { days: 0 };
  const tables = openTables(client, name, () => new Date(clock.days * DAY * 1000));
  const handlers = api(tables);
  async function call(handler, pathParameters, body, queryStringParameters) {
    const response = await handlers[handler]({
      pathParameters,
      body: JSON.stringify(body),
      queryStringParameters,
    });
    if (['signUp', 'placeOrder'].includes(handler)) clock.days++;
    return { statusCode: response.statusCode, ...JSON.parse(response.body) };
  }
  await call('signUp', { user: 'ada' }, { name: 'Ada', email: 'ada@example.com' });
  return { name, tables, call, clock };
}

test('an address belongs to one user, however many sign up at once', async () => {
  const { call } = await openService();
  const results = await Promise.all(
    times(5, (i) => call('signUp', { user: `u${i}` }, { name: 'Bo', email: 'Bo@example.com' })),
  );
  assert.deepEqual(results.map(({ error }) => error).sort(), [
    ...times(4, () => 'The address is taken.'),
    undefined,
  ]);
  const found = await Promise.all(times(5, (i) => call('getUser', { user: `u${i}` })));
  assert.deepEqual(found.map(({ statusCode }) => statusCode).sort(), [200, 404, 404, 404, 404]);
  assert.equal(
    (await call('signUp', { user: 'ada' }, { name: 'Ada', email: 'new@example.com' })).error,
    'The user exists already.',
  );
});

test('a nested PATCH merges, and leaves only a user that fits the schema', async () => {
  const { call } = await openService();
  const patch = (body, user = 'ada') => call('patchUser', { user }, body);
  await patch({ profile: { newsletter: { weekly: true } } });
  const { profile, version, createdAt } = await patch({ profile: { city: 'Oslo' } });
  assert.deepEqual(
    [profile, version, createdAt],
    [{ newsletter: { weekly: true }, city: 'Oslo' }, 3, new Date(0).toISOString()],
  );
  assert.deepEqual((await patch({ profile: { newsletter: null } })).profile, { city: 'Oslo' });
  for (const bad of [{ email: 'x@example.com' }, { name: '' }, { profile: { newsletter: {} } }])
    assert.equal((await patch(bad)).statusCode, 400);
  assert.equal((await patch({ name: 'Bo' }, 'nobody')).statusCode, 404);
});

test('orders are listed with filters, forwards and back, and expire until they are paid', async () => {
  const { call, name } = await openService();
  for (const order of '1234567') await call('placeOrder', { user: 'ada', order }, { total: 9.5 });
  await call('payOrder', { user: 'ada', order: '4' });
  const expiries = await table(client, name)
    .key('pk', 'sk')
    .batchGet(
      ['1', '4'].map((id) => ({ pk: 'USER#ada', sk: `ORDER#${id}` })),
      { projection: ['expiresAt'] },
    );
  assert.deepEqual(expiries, [{ expiresAt: 8 * DAY }, {}]);

  const list = (paging) =>
    call('listOrders', { user: 'ada' }, undefined, {
      status: 'open',
      since: '1970-01-03',
      limit: '2',
      ...paging,
    });
  const ids = ({ items }) => items.map(({ order }) => order).join('');
  const first = await list();
  const second = await list({ after: first.next });
  const last = await list({ after: second.next });
  const back = await list({ before: last.previous });
  assert.deepEqual(
    [first, second, last, back, await list({ before: back.previous }), await list({ after: back.next })].map(
      ids,
    ),
    ['23', '56', '7', '56', '23', '7'],
  );
  assert.deepEqual(
    [first.previous, last.next, (await list({ after: 'nonsense' })).statusCode],
    [undefined, undefined, 400],
  );
});

test('a change of address moves its claim, or changes nothing', async () => {
  const { call } = await openService();
  const change = async (user, email) => (await call('changeEmail', { user }, { email })).statusCode;
  await call('signUp', { user: 'bo' }, { name: 'Bo', email: 'bo@example.com' });
  assert.deepEqual(
    [
      await change('bo', 'ADA@example.com'),
      await change('ada', 'Ada@example.com'),
      await change('ada', 'new@example.com'),
      await change('bo', 'ada@example.com'),
      await change('cy', 'cy@example.com'),
    ],
    [409, 200, 200, 200, 404],
  );
  assert.equal((await call('getUser', { user: 'bo' })).email, 'ada@example.com');
});

test('the shared index and the sparse one follow every change, and show no expired order', async () => {
  const { call, clock } = await openService();
  const open = async (query = {}) =>
    (await call('listOpen', {}, undefined, query)).items.map(({ order }) => order).join('');
  for (const order of '123') await call('placeOrder', { user: 'ada', order }, { total: 5, coupon: 'TEA' });
  await call('payOrder', { user: 'ada', order: '2' });
  await call('patchUser', { user: 'ada' }, { team: 'red' });
  assert.deepEqual(
    [
      await open(),
      (await call('countUses', { name: 'TEA' })).uses,
      (await call('listTeam', { name: 'red' })).items[0].user,
    ],
    ['13', 1, 'ada'],
  );
  assert.equal(await open({ since: '1970-01-03' }), '3');
  assert.equal((await call('getUser', { user: 'ada' })).orders.length, 3);
  clock.days = 8;
  assert.deepEqual(
    [await open(), (await call('payOrder', { user: 'ada', order: '1' })).statusCode],
    ['3', 404],
  );
});

test("the stream handler reacts to an order's status, and to nothing else", async () => {
  const { call, name, tables } = await openService();
  const records = await openStream(name);
  for (const order of '12') await call('placeOrder', { user: 'ada', order }, { total: 5 });
  await call('patchUser', { user: 'ada' }, { name: 'Bo' });
  for (const order of '22') await call('payOrder', { user: 'ada', order });
  const [Records, receipts] = [await records(), []];
  await onChange(tables, async ({ order, createdAt }) => void receipts.push([order, createdAt]))({ Records });
  assert.deepEqual([Records.length, receipts], [5, [['2', new Date(2 * DAY * 1000)]]]);
});

test.run();
