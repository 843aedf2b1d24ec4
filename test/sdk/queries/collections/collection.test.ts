import assert from 'node:assert/strict';
import { S } from 'dynamodb-xspec';
import { collection, isoDate, table } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { testOnApp } from '../../../support/app.js';
import { client } from '../../../support/dynamo.js';
import { refused, rejected } from '../../../support/expect.js';

const user = { type: 'user', user: 'ada' };
const [first, second] = ['1', '2'].map((id) => ({
  type: 'order',
  user: 'ada',
  id,
  shop: 's',
  at: new Date(0),
}));

function withAccount(name, run) {
  testOnApp(
    name,
    async (app) => {
      const users = app
        .start()
        .compose({ pk: 'USER#{user}', sk: 'ACC#PROFILE' })
        .key('pk', 'sk')
        .only('type', 'user')
        .hideDerived()
        .codec({ encode: ({ profile }) => profile, decode: async (profile) => ({ profile }) });
      const orders = app
        .start()
        .convert({ at: isoDate })
        .compose({ pk: 'USER#{user}', sk: 'ACC#ORDER#{id}', g: 'SHOP#{shop}' })
        .key('pk', 'sk')
        .only('type', 'order')
        .index('byShop', 'g', 'sk', { holds: [] })
        .expiring('ttl')
        .hideDerived();
      await users.put({ profile: { ...user, ttl: 1 } });
      await orders.batchWrite({ put: [first, second, { ...first, id: '3', ttl: 1 }] });
      await app.raw.batchWrite({
        put: ['ACC#NOTE', 'LOG#1', 'LOG#2'].map((sk) => ({ pk: 'USER#ada', sk, g: 'SHOP#s', type: 'log' })),
      });
      await run({ ...app, users, orders, account: collection({ users, orders }) });
    },
    { byShop: { partition: ['g'], sort: ['sk'], projection: 'KEYS_ONLY' } },
  );
}
const groups = { users: [{ profile: { ...user, ttl: 1 } }], orders: [first, second] };
const entries = [
  ...groups.orders.map((item) => ({ kind: 'orders', item })),
  { kind: 'users', item: groups.users[0] },
];

withAccount(
  'one query gives each kind as its own table reads it, and reads only their shared start',
  async ({ account, requests }) => {
    assert.equal(
      await requests(async () => assert.deepEqual(await account.query({ user: 'ada' }).grouped(), groups)),
      'Query',
    );
    const { value: page } = await account.query({ pk: 'USER#ada' }).pages().next();
    assert.deepEqual([page.items, page.scannedCount], [entries, 5]);
    assert.deepEqual(await account.query(S('pk').eq('USER#ada')).toArray(), entries);
    assert.deepEqual(await account.scan().grouped(), groups);
    assert.deepEqual(await account.query({ user: 'bob' }).grouped(), { users: [], orders: [] });
    assert.equal(await account.query({ user: 'ada' }).count(), 3);
  },
);

withAccount('it takes the options of a table', async ({ account }) => {
  const read = (options) => account.query({ user: 'ada' }, options);
  const page = await read({ limit: 2 }).page();
  assert.deepEqual([page.items, page.groups], [entries.slice(0, 2), { ...groups, users: [] }]);
  assert.deepEqual(await read({ cursor: page.cursor }).toArray(), entries.slice(2));
  assert.deepEqual(
    await read({ cursor: read({}).cursorAt(entries[1]), descending: true }).toArray(),
    entries.slice(0, 1),
  );
  assert.deepEqual(await read({ filter: S('id').eq('2') }).first(), entries[1]);
  assert.deepEqual(await read({ range: S('sk').gt('ACC#P') }).toArray(), entries.slice(2));
  assert.deepEqual(
    await account.query({ user: 'ada', sk: { lt: 'ACC#ORDER#2' } }).toArray(),
    entries.slice(0, 1),
  );
  assert.deepEqual(await account.query({ user: 'ada', sk: 'ACC#ORDER#2' }).toArray(), entries.slice(1, 2));
  refused('unused-part', () => read({ projection: ['id'] }));
});

withAccount(
  'an index of one member serves the collection, even if it lacks the kind',
  async ({ account }) => {
    const read = (options) => account.query({ shop: 's' }, { index: 'byShop', ...options });
    assert.deepEqual(await read({ whole: true }).toArray(), entries.slice(0, 2));
    const parts = await read({}).toArray();
    assert.deepEqual(
      parts.map(({ kind }) => kind),
      ['orders', 'orders'],
    );
    assert.equal(await read({ cursor: read({}).cursorAt(parts[0]) }).count(), 1);
  },
);

withAccount('an object that names no partition, or two, is refused', async ({ account, orders, start }) => {
  for (const key of [{}, { shop: 's' }, { user: 'ada', id: '1' }])
    await rejected('invalid-key-condition', account.query(key).toArray());
  const teams = start().compose({ pk: 'TEAM#{user}' }).key('pk', 'sk').only('type', 'team');
  await rejected('invalid-key-condition', collection({ orders, teams }).query({ user: 'ada' }).toArray());
  const broken = start()
    .derive('pk', ['user'], ({ user }) => user.no.such)
    .key('pk', 'sk')
    .only('type', 'b');
  await assert.rejects(collection({ orders, broken }).query({ user: 'ada' }).toArray(), TypeError);
  assert.equal(await collection({ orders, teams }).query({ pk: 'USER#ada' }).count(), 2);
});

test('members that cannot be read together are refused when the collection is made', () => {
  const app = table(client, 'app').key('pk', 'sk');
  const users = app.only('type', 'user').index('g', 'a');
  const others = [
    app,
    undefined,
    app.only('type', 'user', 'admin'),
    app.only('type', 'b').index('g', 'b'),
    table(client, 'other').key('pk', 'sk').only('type', 'b'),
    table(client, 'app').key('pk').only('type', 'b'),
  ];
  for (const other of others) refused('invalid-value', () => collection({ users, other }));
  for (const tables of [{}, [users], users]) refused('invalid-value', () => collection(tables));
});

testOnApp(
  'count() agrees with toArray() on an index that is sorted by the kind or by the TTL',
  async ({ start }) => {
    const kind = (name) =>
      start()
        .key('pk', 'sk')
        .only('type', name)
        .expiring('ttl')
        .index('byType', 'g', 'type')
        .index('byTtl', 'g', 'ttl');
    const [a, b] = [kind('a'), kind('b')];
    for (const [items, type, ttl] of [
      [a, 'a', 9e9],
      [b, 'b', 9e9],
      [b, 'b', 1],
      [kind('c'), 'c', 9e9],
    ])
      await items.put({ pk: 'p', sk: type + ttl, type, g: 'g', ttl });
    for (const index of ['byType', 'byTtl']) {
      const read = collection({ a, b }).query({ g: 'g' }, { index });
      assert.deepEqual([await read.count(), (await read.toArray()).length], [2, 2]);
    }
  },
  { byType: { partition: ['g'], sort: ['type'] }, byTtl: { partition: ['g'], sort: ['ttl:N'] } },
);

testOnApp(
  'a member that composes the keys of an index is found there, though it does not declare it',
  async ({ start }) => {
    const kind = (name) =>
      start()
        .key('pk', 'sk')
        .only('type', name)
        .compose({ g: 'S#{shop}', h: `${name}#{sk}` });
    const [a, b] = [kind('a').index('gsi', 'g', 'h'), kind('b')];
    for (const [items, type] of [
      [a, 'a'],
      [b, 'b'],
    ])
      await items.put({ pk: 'p', sk: type, type, shop: '1' });
    assert.equal(await collection({ a, b }).query({ shop: '1' }, { index: 'gsi' }).count(), 2);
  },
  { gsi: { partition: ['g'], sort: ['h'] } },
);

/** Orders, their lines and their notes, for ids that begin alike. */
async function openOrders(start) {
  const kind = (type, sk) =>
    start()
      .compose({ pk: 'U#{user}', sk })
      .key('pk', 'sk')
      .only('type', type)
      .defaults({ type, user: 'ada' });
  const [orders, lines, notes] = [
    kind('order', 'O#{id}'),
    kind('line', 'O#{id}#L#{line}'),
    kind('note', 'O#{id}#N#{note}'),
  ];
  for (const id of ['1', '1 a', '10', '2']) {
    await orders.put({ id });
    await lines.batchWrite({ put: ['x', 'y'].map((line) => ({ id, line })) });
    await notes.put({ id, note: 'n' });
  }
  await orders.put({ id: '1#L#z' });
  return { orders, lines, users: kind('user', 'PROFILE'), others: kind('other', 'X#{id}') };
}

testOnApp('a collection finds one order with its lines, in one query', async ({ start, requests }) => {
  const { orders, lines } = await openOrders(start);
  const query = (id, options) => collection({ orders, lines }).query({ user: 'ada', id }, options);
  const found = async (id, options) => (await query(id, options).toArray()).map(({ item }) => item.sk);
  assert.equal(
    await requests(async () => assert.deepEqual(await found('1'), ['O#1', 'O#1#L#x', 'O#1#L#y'])),
    'Query',
  );
  assert.deepEqual(await found({ eq: '10' }, { descending: true }), ['O#10#L#y', 'O#10#L#x', 'O#10']);
  assert.deepEqual(await found('1', { range: S('sk').gt('O#1#L#x') }), ['O#1#L#y']);
  assert.deepEqual(await found({ gt: '10', le: '2' }), ['O#2', 'O#2#L#x', 'O#2#L#y']);
  assert.deepEqual(
    [await found('3'), await query('1').count(), await query({ lt: '1 b' }).count()],
    [[], 3, 6],
  );
  assert.equal((await query('2').pages().next()).value.scannedCount, 3);

  const { cursor } = await query('1', { limit: 1 }).page();
  assert.deepEqual(await found('1', { cursor }), ['O#1#L#x', 'O#1#L#y']);
});

testOnApp(
  "a collection refuses a part that its members' templates do not share",
  async ({ start, requests }) => {
    const { orders, lines, users, others } = await openOrders(start);
    for (const [members, key] of [
      [
        { orders, lines },
        { id: '1', line: 'x' },
      ],
      [{ lines }, { line: 'x' }],
      [{ orders, users }, { id: '1' }],
      [{ orders, others }, { id: '1' }],
      [
        { orders, lines },
        { id: '1', nope: 1 },
      ],
      [
        { orders, lines },
        { id: '1', sk: 'O#1' },
      ],
    ]) {
      const read = collection(members).query({ user: 'ada', ...key });
      assert.equal(await requests(() => rejected('invalid-key-condition', read.first())), '');
    }
  },
);

testOnApp(
  "a collection's index is the default of its reads, and takes a range of dates",
  async ({ start }) => {
    const kind = (type) =>
      start()
        .convert({ at: isoDate })
        .key('pk', 'sk')
        .only('type', type)
        .compose({ g: 'S#{shop}', h: `{at}#${type}` })
        .index('composed', 'g', 'h')
        .index('plain', 'g', 'at');
    const members = { a: kind('a'), b: kind('b') };
    for (const [type, items] of Object.entries(members)) {
      await items.batchWrite({
        put: [0, 1, 2].map((n) => ({ pk: 'p', sk: type + n, type, shop: '1', at: new Date(n) })),
      });
      await items.put({ pk: 'p', sk: type, type });
    }
    for (const index of ['composed', 'plain']) {
      const byShop = collection(members, { index });
      const reads = [
        byShop.query({ shop: '1', at: { gt: new Date(0) } }),
        byShop.query({ shop: '1', at: new Date(1) }),
        byShop.scan(),
      ];
      assert.deepEqual(await Promise.all(reads.map((read) => read.count())), [4, 2, 6]);
    }
    refused('invalid-key', () => collection(members, { index: 'nope' }));
    refused('invalid-operand', () => collection({ a: members.a }, { b: members.b }));
  },
  { composed: { partition: ['g'], sort: ['h'] }, plain: { partition: ['g'], sort: ['at'] } },
);

test.run();
