import assert from 'node:assert/strict';
import { GetItemCommand, PutItemCommand, UpdateItemCommand } from '@aws-sdk/client-dynamodb';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import { attribute, N, remove, S, setAll, track } from 'dynamodb-xspec';
import { table, transactGet, transactWrite } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { testOnApp } from '../../../support/app.js';
import { bytes, invalidThere, refused, rejected } from '../../../support/expect.js';
import { testWithBothClients as both } from '../../../support/tables.js';

const key = { org: 'o', id: '1' };
const ada = { ...key, name: 'Ada', age: 36, profile: { city: 'London', zip: 1 } };

both('put, get, update and delete resolve to their items', async ({ open, state }) => {
  const users = await open();
  assert.equal(await users.get(key), undefined);
  assert.deepEqual(await users.put({ ...ada, gone: undefined, none: new Set() }), ada);
  assert.deepEqual(await users.get(key, { consistentRead: true }), ada);
  assert.equal(state.sent.at(-1).ConsistentRead, true);
  assert.deepEqual(await users.get(key, { projection: ['name', S('profile.city')] }), {
    name: 'Ada',
    profile: { city: 'London' },
  });
  assert.deepEqual(await users.get(key, { projection: ['none'] }), {});
  assert.deepEqual(await users.update(key, N('age').add(1)), { ...ada, age: 37 });
  assert.deepEqual(await users.delete(key), { ...ada, age: 37 });
  assert.equal(await users.delete(key), undefined);
});

both('returnValues chooses what an update resolves to', async ({ open }) => {
  const users = await open();
  const next = (returnValues) => users.update(key, [N('n').add(1), undefined], { returnValues });
  assert.equal(await next('ALL_OLD'), undefined);
  assert.deepEqual(await next('ALL_OLD'), { ...key, n: 1 });
  assert.deepEqual(await next('UPDATED_OLD'), { n: 2 });
  assert.deepEqual(await next('UPDATED_NEW'), { n: 4 });
  assert.equal(await next('NONE'), undefined);
  await rejected('invalid-value', next('ALL'));
});

both('a failed condition tells the stored item and the term that failed', async ({ open }) => {
  const users = await open();
  await users.put(ada);
  const condition = S('name').exists().and(N('age').lt(18));
  for (const write of [
    () => users.put(key, { condition }),
    () => users.update(key, remove('age'), { condition }),
    () => users.delete(key, { condition }),
    () => users.save(track(ada).update(remove('age')), { condition }),
  ]) {
    const error = await rejected('condition-failed', write());
    assert.deepEqual(
      [error.item, error.failed, error.path],
      [ada, [{ term: 'age < 18', path: ['age'], actual: 36 }], ['age']],
    );
    assert.equal(error.cause.name, 'ConditionalCheckFailedException');
    assert.match(error.message, /failed on age\./);
  }
  assert.deepEqual(await users.get(key), ada);
  const missing = await rejected('condition-failed', users.delete({ org: 'o', id: '2' }, { condition }));
  assert.equal(missing.item, undefined);
});

both('save sends only the changes, and nothing without them', async ({ open, state }) => {
  const users = await open();
  const changes = track(await users.put(ada));
  const idle = await users.save(changes);
  assert.deepEqual([idle.item, idle.wasUpdated(), state.sent.length], [ada, false, 1]);
  await users.update(key, S('name').set('Other'));
  const { item, wasUpdated } = await users.save(changes.update(N('profile.zip').add(1)));
  assert.deepEqual(item, { ...ada, name: 'Other', profile: { city: 'London', zip: 2 } });
  assert.deepEqual([wasUpdated(), wasUpdated('profile'), wasUpdated('name')], [true, true, false]);
  assert.equal((await users.save(track(key).update(N('profile.zip').add(1)))).item.profile.zip, 3);
  await rejected('invalid-key', users.save(track({ id: '1' }).update(remove('a'))));
  await rejected('invalid-operand', users.save(ada));
});

both('reading an item and writing it back changes nothing', async ({ open, client, state }) => {
  const items = await open(['n:N', 'b:B']);
  const numbers = [
    '9007199254740993',
    '9'.repeat(38),
    `0.${'1'.repeat(38)}`,
    `${'1'.repeat(30)}.5`,
    '-0.1',
    '0',
    `1${'0'.repeat(100)}`,
  ];
  const Key = { n: { N: numbers[0] }, b: { B: bytes(0, 255) } };
  const Item = {
    ...Key,
    l: {
      L: [
        ...numbers.map((N) => ({ N })),
        { S: '' },
        { B: bytes() },
        { NULL: true },
        { BOOL: false },
        { L: [] },
      ],
    },
    m: { M: { constructor: { S: 'x' }, empty: { M: {} } } },
    constructor: { S: 'top' },
    ns: { NS: numbers },
    ss: { SS: ['', 'é'] },
    bs: { BS: [bytes(1), bytes(2)] },
  };
  const stored = async () => (await client.send(new GetItemCommand({ TableName: state.name, Key }))).Item;
  await client.send(new PutItemCommand({ TableName: state.name, Item }));
  const before = await stored();
  const own = { n: 2n ** 53n + 1n, b: bytes(0, 255) };
  const item = await items.get(own);
  assert.deepEqual(item.l.slice(0, 6), [
    own.n,
    10n ** 38n - 1n,
    NumberValue.from(numbers[2]),
    NumberValue.from(numbers[3]),
    -0.1,
    0,
  ]);
  const { n, b, ...attributes } = item;
  for (const write of [
    () => items.put(item),
    () => items.batchWrite({ put: [item] }),
    () => transactWrite([items.tx.put(item)]),
    () => items.update(own, setAll(attributes)),
  ]) {
    await items.delete(own);
    await write();
    assert.deepEqual(await stored(), before);
  }
  assert.deepEqual(
    [await items.batchGet([own]), await transactGet([items.tx.get(own)]), await items.scan().toArray()],
    [[item], [item], [item]],
  );
});

both('an item with an attribute named __proto__ can still be read', async ({ open }) => {
  const users = await open();
  assert.deepEqual(await users.update(key, setAll(JSON.parse('{"__proto__":{"a":1},"b":2}'))), {
    ...key,
    b: 2,
  });
});

both('bad keys are refused before sending', async ({ open, state }) => {
  const users = await open();
  for (const bad of [
    undefined,
    'id',
    { org: 'o' },
    { ...key, extra: 1 },
    { org: 'o', id: '' },
    { org: 'o', id: bytes() },
    { org: 'o', id: null },
    { org: 'o', id: ['1'] },
  ]) {
    for (const call of [
      users.get(bad),
      users.delete(bad),
      users.update(bad, remove('a')),
      users.batchGet([bad]),
      users.batchWrite({ delete: [bad] }),
    ]) {
      await rejected('invalid-key', call);
    }
    refused('invalid-key', () => users.tx.get(bad));
  }
  await rejected('invalid-key', users.put({ org: 'o' }));
  for (const action of [S('id').set('2'), remove('org'), setAll(ada)])
    await rejected('invalid-key', users.update(key, action));
  assert.deepEqual(state.sent, []);
});

both('keys may have 2,048 and 1,024 bytes, and items 400 KB', async ({ open, client, state }) => {
  const users = await open();
  const byHand = (item) =>
    client.send(
      new PutItemCommand({
        TableName: state.name,
        Item: Object.fromEntries(Object.entries(item).map(([name, S]) => [name, { S }])),
      }),
    );
  for (const [code, item, name] of [
    ['invalid-key', { org: 'é'.repeat(1024), id: '1' }, 'org'],
    ['invalid-key', { org: 'o', id: 'x'.repeat(1024) }, 'id'],
    ['limit-exceeded', { ...key, s: 'x'.repeat(409_600 - 8) }, 's'],
  ]) {
    assert.deepEqual(await users.put(item), item);
    const larger = { ...item, [name]: `${item[name]}x` };
    await rejected(code, users.put(larger));
    await invalidThere(byHand(larger));
  }
});

both("an index's key may be absent, but not empty or of another kind", async ({ open, client, state }) => {
  const users = await open(['org', 'id'], { byName: { partition: ['name'] } });
  assert.deepEqual(await users.update(key, remove('name')), key);
  for (const [name, marshalled] of [
    ['', { S: '' }],
    [null, { NULL: true }],
  ]) {
    await rejected('invalid-key', users.put({ ...key, name }));
    await rejected('invalid-key', users.update(key, attribute('name').set(name)));
    await invalidThere(
      client.send(
        new UpdateItemCommand({
          TableName: state.name,
          Key: { org: { S: 'o' }, id: { S: '1' } },
          UpdateExpression: 'SET #n = :n',
          ExpressionAttributeNames: { '#n': 'name' },
          ExpressionAttributeValues: { ':n': marshalled },
        }),
      ),
    );
  }
});

both('a misplaced or misspelt guard is an error, never dropped', async ({ open, state }) => {
  const users = await open();
  const guard = S('id').notExists();
  for (const call of [
    users.put(ada, guard),
    users.put(ada, { conditon: guard }),
    users.put(ada, { expectedVersion: 1 }),
    users.update(key, remove('a'), remove('b')),
    users.update(key, remove('a'), { expectedVersion: 1 }),
    users.delete(key, { expectedVersion: 0 }),
    users.batchWrite({ puts: [ada] }),
    users.scan({ condition: guard }).toArray(),
  ])
    await rejected('unused-part', call);
  await rejected('invalid-operand', users.put(ada, { condition: null }));
  await rejected('empty-expression', users.update(key, setAll({})));
  await rejected('empty-expression', users.get(key, { projection: [] }));
  refused('invalid-operand', () => users.tx.check(key, undefined));
  assert.deepEqual(state.sent, []);
});

both('a bad description of a table is refused', async ({ open, client }) => {
  const users = await open();
  refused('invalid-value', () => table(undefined, 'users'));
  refused('invalid-value', () => table(client, undefined));
  refused('invalid-key', () => table(client, 'users').key('a', 'a'));
  refused('invalid-key', () => users.index('wide', ['a', 'b', 'c', 'd', 'e']));
  refused('invalid-value', () => users.use(() => {}));
  refused('invalid-value', () => users.codec({}));
});

both("the SDK's other errors pass through, and every call takes a signal", async ({ open, client }) => {
  await assert.rejects(table(client, 'no-such-table').key('id').get({ id: '1' }), {
    name: 'ResourceNotFoundException',
  });
  const users = await open();
  const options = { signal: AbortSignal.abort() };
  for (const call of [
    () => users.get(key, options),
    () => users.put(ada, options),
    () => users.update(key, remove('a'), options),
    () => users.delete(key, options),
    () => users.save(track(key).update(remove('a')), options),
    () => users.query(S('org').eq('o'), options).toArray(),
    () => users.scan(options).count(),
    () => users.batchGet([key], options),
    () => transactWrite([users.tx.put(ada)], options),
    () => transactGet([users.tx.get(key)], options),
  ])
    await assert.rejects(call, { name: 'AbortError' });
  assert.equal(await users.get(key), undefined);
});

both('with mustExist, no route makes or deletes a missing item', async ({ open }) => {
  const items = await open(['id']);
  const [at, count, options] = [{ id: '1' }, N('n').add(1), { mustExist: true }];
  await rejected('item-missing', items.update(at, count, options));
  await rejected('item-missing', items.update(at, N('m.n').add(1), { ...options, createParents: true }));
  await rejected('item-missing', items.delete(at, options));
  for (const action of [items.tx.update(at, count, options), items.tx.delete(at, options)]) {
    assert.equal(
      (await rejected('transaction-canceled', transactWrite([action]))).reasons[0].code,
      'item-missing',
    );
  }
  await items.create(at);
  await items.update(at, count, options);
  assert.deepEqual(await items.delete(at, options), { ...at, n: 1 });
});

testOnApp(
  "the table's mustExist is the default of update and save, in transactions too",
  async ({ start, all }) => {
    const items = start({ mustExist: true }).key('pk', 'sk');
    const [id, count] = [{ pk: 'p', sk: 's' }, N('n').add(1)];
    const alone = (action) => transactWrite([action]).catch((error) => Promise.reject(error.reasons[0]));
    for (const write of [
      (options) => items.update(id, count, options),
      (options) => items.update(id, count, { createParents: true, ...options }),
      (options) => items.save(track(id).update(count), options),
      (options) => alone(items.tx.update(id, count, options)),
      (options) => alone(items.tx.save(track(id).update(count), options)),
    ]) {
      await assert.rejects(write({ mustExist: undefined }), { code: 'item-missing' });
      assert.equal(await items.delete(id), undefined);
      await write({ mustExist: false });
      await write();
      assert.deepEqual(await items.delete(id), { ...id, n: 2 });
    }
    await items.patch(id, { n: 1 }, { upsert: true });
    assert.deepEqual(await all(), [{ ...id, n: 1 }]);
  },
);

test.run();
