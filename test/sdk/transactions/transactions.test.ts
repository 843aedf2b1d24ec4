import assert from 'node:assert/strict';
import { BOOL, N, S } from 'dynamodb-xspec';
import { epochSeconds, table, timestamps, transactGet, transactWrite, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { testOnApp } from '../../support/app.js';
import { newClient } from '../../support/dynamo.js';
import { rejected, times } from '../../support/expect.js';
import { testWithBothClients as both, named } from '../../support/tables.js';

const key = { id: '1' };

both('an order across four tables commits whole or not at all', async ({ open, state }) => {
  const [customers, orders, carts, stock] = [
    await open(['id']),
    await open(['id']),
    await open(['id']),
    await open(['id']),
  ];
  await Promise.all([
    customers.put({ ...key, active: true }),
    stock.put({ ...key, left: 2 }),
    carts.put(key),
  ]);
  const order = (count) =>
    transactWrite([
      customers.tx.check(key, BOOL('active').eq(true)),
      orders.tx.put({ ...key, count }, { condition: S('id').notExists() }),
      stock.tx.update(key, N('left').add(-count), { condition: N('left').ge(count) }),
      carts.tx.delete(key),
    ]);
  const snapshot = () =>
    transactGet([orders.tx.get(key), stock.tx.get(key, { projection: ['left'] }), carts.tx.get(key)]);

  const error = await rejected('transaction-canceled', order(3));
  assert.deepEqual(
    error.reasons.map(({ code }) => code),
    ['None', 'None', 'ConditionalCheckFailed', 'None'],
  );
  assert.deepEqual(error.reasons[2], {
    code: 'ConditionalCheckFailed',
    table: state.name,
    key,
    item: { ...key, left: 2 },
    failed: [{ term: 'left >= 3', path: ['left'], actual: 2 }],
  });
  assert.match(error.message, /action 2 on table-/);
  assert.equal(error.cause.name, 'TransactionCanceledException');
  assert.deepEqual(await snapshot(), [undefined, { left: 2 }, key]);

  assert.equal(await order(2), undefined);
  assert.deepEqual(await snapshot(), [{ ...key, count: 2 }, { left: 0 }, undefined]);
});

both('what DynamoDB would refuse is refused before sending', async ({ open, state }) => {
  const items = await open(['id:N']);
  const puts = (count, text = '') => times(count, (id) => items.tx.put({ id, text }));
  await transactWrite(puts(100));
  await transactWrite(puts(10, 'x'.repeat(400_000)));
  state.sent.length = 0;
  await rejected('limit-exceeded', transactWrite(puts(101)));
  await rejected('limit-exceeded', transactWrite(puts(11, 'x'.repeat(400_000))));
  await rejected('limit-exceeded', transactGet(times(101, (id) => items.tx.get({ id }))));
  await rejected('invalid-key', transactWrite([...puts(2), items.tx.delete({ id: 1n })]));
  await rejected('invalid-key', transactGet([items.tx.get({ id: 1 }), items.tx.get({ id: 1 })]));
  await rejected('invalid-key', transactWrite([items.tx.update({ id: 1 }, N('id').add(1))]));
  await rejected('empty-expression', transactWrite([]));
  await rejected('invalid-operand', transactWrite([items.tx.get({ id: 1 })]));
  await rejected('invalid-operand', transactGet(puts(1)));
  await rejected('invalid-value', transactWrite(puts(1), { token: 'x'.repeat(37) }));
  assert.deepEqual(state.sent, []);
});

both('tables may have different clients, but not different regions', async ({ open, state }) => {
  const items = await open(['id']);
  const other = (config) => table(newClient(config), state.name).key('id').tx.put({ id: '2' });
  await rejected('invalid-operand', transactWrite([items.tx.put(key), other({ region: 'elsewhere' })]));
  await transactWrite([items.tx.put(key), other()]);
  assert.equal(await items.scan().count(), 2);
});

both('a retry with the same token applies once, timestamps or not', async ({ open }) => {
  let clock = 0;
  for (const extensions of [
    () => [],
    () => [versioned('v'), timestamps('created', 'updated', { now: () => ++clock })],
  ]) {
    const plain = await open(['id']);
    const pay = (token) => {
      const accounts = plain.use(...extensions());
      return transactWrite([accounts.tx.update(key, N('paid').add(1)), accounts.tx.put({ id: token })], {
        token,
      });
    };
    const token = crypto.randomUUID();
    await pay(token);
    await pay(token);
    assert.equal((await plain.get(key)).paid, 1);
    await pay(crypto.randomUUID());
    assert.equal((await plain.get(key)).paid, 2);
    await assert.rejects(transactWrite([plain.tx.delete(key)], { token }), {
      name: 'IdempotentParameterMismatchException',
    });
  }
});

both('an action holds what it was given when it was made', async ({ open }) => {
  const items = await open(['id']);
  const item = { ...key, list: [1] };
  const action = items.tx.put(item);
  item.list.push(2);
  await transactWrite([action]);
  assert.deepEqual(await items.get(key), { ...key, list: [1] });
});

both('a conflict with another transaction points to its action', async ({ open, state }) => {
  const items = await open(['id']);
  const CancellationReasons = [{ Code: 'None' }, { Code: 'TransactionConflict' }];
  state.intercept = () =>
    Promise.reject(Object.assign(named('TransactionCanceledException'), { CancellationReasons }));
  for (const [run, make] of [
    [transactWrite, items.tx.delete],
    [transactGet, items.tx.get],
  ]) {
    const { reasons } = await rejected('transaction-canceled', run([make(key), make({ id: '2' })]));
    assert.deepEqual(reasons[1], {
      code: 'TransactionConflict',
      table: state.name,
      key: { id: '2' },
      item: undefined,
      failed: [],
    });
  }
});

testOnApp(
  'each action keeps its own table’s clock and stored forms, in a retry too',
  async ({ start, all }) => {
    let tick = 0;
    const at = (seconds) => ({ now: () => new Date((seconds + tick) * 1000) });
    const stamped = (converters, seconds) =>
      start()
        .convert(converters)
        .key('pk', 'sk')
        .use(timestamps('made', 'changed', at(seconds)));
    const create = () =>
      transactWrite(
        [stamped({}, 1), stamped({ made: epochSeconds }, 1), stamped({ made: epochSeconds }, 2)].map(
          (items, i) => items.tx.create({ pk: 'p', sk: `${i}`, ttl: 100 }),
        ),
        { token: 'three clocks' },
      );
    await create();
    tick++;
    await create();
    assert.deepEqual(await all('made'), [{ made: '1970-01-01T00:00:01.000Z' }, { made: 1 }, { made: 2 }]);

    const [early, late] = [10, 200].map((seconds) => start().key('pk', 'sk').expiring('ttl', at(seconds)));
    await transactWrite([
      early.tx.check({ pk: 'p', sk: '0' }, S('pk').exists()),
      late.tx.check({ pk: 'p', sk: '1' }, S('pk').notExists()),
    ]);
  },
);

testOnApp('a wrong guess of the table’s is not reported as another writer', async ({ start, raw }) => {
  const items = start()
    .key('pk', 'sk')
    .derive('g', ['status'], ({ status }) => status);
  const [first, second] = ['1', '2'].map((sk) => ({ pk: 'p', sk }));
  await raw.batchWrite({ put: [first, second] });
  const { reasons } = await rejected(
    'transaction-canceled',
    transactWrite([items.tx.create(first), items.tx.update(second, S('status').setIfNotExists('open'))]),
  );
  assert.deepEqual(
    reasons.map(({ code }) => code),
    ['item-exists', 'None'],
  );
});

testOnApp(
  'a write that a hook rebuilds for timestamps keeps its time under a token',
  async ({ start, all }) => {
    let time = 0;
    const stamps = timestamps('createdAt', 'updatedAt', { now: () => ++time });
    const rebuilding = {
      beforeWrite: (write) => stamps.beforeWrite(Object.fromEntries(Object.entries(write))),
    };
    const items = start().key('pk', 'sk').use(rebuilding);
    for (const _ of [1, 2]) await transactWrite([items.tx.put({ pk: 'p', sk: 's' })], { token: 'rebuilt' });
    assert.deepEqual(await all('updatedAt'), [{ updatedAt: 1 }]);
  },
);

testOnApp('the list of a transaction is flattened before it is counted', async ({ raw }) => {
  const create = (sk) => raw.tx.create({ pk: 'a', sk: `${sk}` });
  await transactWrite([create('x'), ...Array(200), [[create('y')], []], undefined]);
  assert.equal(await raw.scan().count(), 2);
  const { reasons } = await transactWrite([undefined, [create('z'), create('y')]]).catch((error) => error);
  assert.deepEqual(
    reasons.map(({ key, code }) => [key.sk, code]),
    [
      ['z', 'None'],
      ['y', 'item-exists'],
    ],
  );

  const cycle = [create('z')];
  cycle.push(cycle);
  for (const [code, list] of [
    ['empty-expression', [undefined, [[]]]],
    ['limit-exceeded', [Array.from({ length: 101 }, (_, i) => create(i))]],
    ['invalid-operand', [create('z'), [null]]],
    ['invalid-operand', [create('z'), false]],
    ['invalid-operand', cycle],
  ])
    await assert.rejects(transactWrite(list), { code });
  await assert.rejects(transactGet([raw.tx.get({ pk: 'a', sk: 'x' }), undefined]), {
    code: 'invalid-operand',
  });
});

test.run();
