import assert from 'node:assert/strict';
import { M, N, remove, S, track } from 'dynamodb-xspec';
import { isoDate, table, timestamps, transactWrite, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { testOnApp } from '../../support/app.js';
import { refused, rejected, times } from '../../support/expect.js';
import { fixture } from '../../support/tables.js';

const key = { user: 'ada', id: '1' };
const stored = { pk: 'USER#ada', sk: 'ORDER#1' };
const order = { ...key, status: 'open', region: 'eu', placedAt: new Date(0) };

function derived(name, run) {
  test(name, async () => {
    const { open, client, state } = fixture('low-level client');
    const raw = await open(['pk', 'sk'], { gsi1: { partition: ['gsi1pk'], sort: ['placedAt'] } });
    const orders = table(client, state.name)
      .convert({ placedAt: isoDate })
      .derive('pk', ['user'], ({ user }) => `USER#${user.toLowerCase()}`)
      .derive('sk', ['id'], ({ id }) => `ORDER#${id}`)
      .derive('gsi1pk', ['status', 'region'], ({ status, region }) =>
        status === 'open' ? `OPEN#${region}` : undefined,
      )
      .key('pk', 'sk')
      .index('gsi1', 'gsi1pk', 'placedAt');
    /** The requests of a write, and the attribute that it leaves. */
    async function after(write, attribute = 'gsi1pk') {
      state.sent.length = 0;
      await write();
      const commands = state.sent.map(({ command }) => command.replace(/Items?$/, '')).join(' ');
      return [commands, (await raw.get(stored))[attribute]];
    }
    await run({ raw, orders, state, after });
  });
}

derived('a put derives its attributes, and ignores those that it is given', async ({ raw, orders }) => {
  const created = await orders.create({ ...order, pk: 'other', gsi1pk: 7 });
  assert.deepEqual(created, { ...order, ...stored, gsi1pk: 'OPEN#eu' });
  await orders.batchWrite({ put: [{ ...created, id: '2', status: 'paid' }] });
  await transactWrite([orders.tx.put({ ...created, id: '3', region: null })]);
  assert.deepEqual(await raw.scan({ projection: ['sk', 'gsi1pk'] }).toArray(), [
    { sk: 'ORDER#1', gsi1pk: 'OPEN#eu' },
    { sk: 'ORDER#2' },
    { sk: 'ORDER#3' },
  ]);
  assert.deepEqual((await rejected('invalid-key', orders.put({ ...created, user: undefined }))).path, [
    'user',
  ]);
});

derived(
  'an update that fixes all its inputs, or touches none, takes one request',
  async ({ orders, after }) => {
    await orders.create(order);
    for (const [write, expected] of [
      [() => orders.patch(key, { note: 'x', gsi1pk: null }), ['Update', 'OPEN#eu']],
      [() => orders.update(key, N('n').add(1)), ['Update', 'OPEN#eu']],
      [() => orders.patch(key, { status: 'open', region: 'us' }), ['Update', 'OPEN#us']],
      [() => orders.update(stored, remove('region')), ['Update', undefined]],
      [
        () => transactWrite([orders.tx.patch(key, { status: 'open', region: 'eu' })]),
        ['TransactWrite', 'OPEN#eu'],
      ],
      [() => orders.patch(key, { region: 'us' }), ['Get Update', 'OPEN#us']],
      [
        () => transactWrite([orders.tx.update(key, S('status').set('paid'))]),
        ['Get TransactWrite', undefined],
      ],
      [() => orders.save(track(key).update(S('status').set('open'))), ['Get Update', 'OPEN#us']],
    ]) {
      assert.deepEqual(await after(write), expected, `${write}`);
    }
  },
);

derived('so does one beside timestamps, a kind and the inputs of the key', async ({ raw, orders, after }) => {
  let clock = 0;
  const items = orders
    .use(timestamps('createdAt', 'updatedAt', { now: () => ++clock }), versioned('v'))
    .only('type', 'order')
    .derive('type', [], () => 'order')
    .derive('born', ['createdAt'], ({ createdAt }) => `B${createdAt}`)
    .derive('mine', ['user', 'updatedAt'], ({ user, updatedAt }) => `${user} ${updatedAt}`);
  const count = N('n').add(1);
  assert.deepEqual(await after(() => items.update(key, count), 'born'), ['Update', 'B1']);
  assert.deepEqual(await after(() => items.update(key, count), 'born'), ['Update', 'B1']);
  assert.deepEqual(await after(() => items.patch(key, { n: 0 }), 'mine'), ['Update', 'ada 3']);
  assert.deepEqual(await after(() => transactWrite([items.tx.update(key, count)]), 'mine'), [
    'TransactWrite',
    'ada 4',
  ]);
  // An item from before the timestamps.
  await raw.update(stored, [remove('createdAt'), remove('born')]);
  assert.deepEqual(await after(() => items.update(key, count), 'born'), ['Update Update', 'B5']);
  assert.equal((await items.put({ ...order, id: '2' })).mine, 'ada 6');
});

derived(
  'an input is taken as it is stored, where another spelling gives the same key',
  async ({ orders, after }) => {
    const items = orders.derive('label', ['user', 'note'], ({ user, note }) => `${user} ${note}`);
    await items.create({ ...order, user: 'Ada' });
    const note = (text) => S('note').set(text);
    assert.deepEqual(await after(() => items.update(key, note('a')), 'label'), ['Update Update', 'Ada a']);
    assert.deepEqual(await after(() => transactWrite([items.tx.update(key, note('b'))]), 'label'), [
      'TransactWrite Get TransactWrite',
      'Ada b',
    ]);
    assert.deepEqual(
      await after(() => transactWrite([items.tx.update(key, note('c'))], { token: 'c' }), 'label'),
      ['Get TransactWrite', 'Ada c'],
    );
    assert.equal((await items.patch(key, { user: 'ADA' })).label, 'ADA c');
  },
);

derived('30 counters at once lose nothing, and leave their derived attribute true', async ({ orders }) => {
  const items = orders.derive('rank', ['n'], ({ n }) => `RANK#${n}`);
  await Promise.all(times(30, () => items.update(key, N('n').add(1))));
  assert.deepEqual(await items.get(key), { ...key, ...stored, n: 30, rank: 'RANK#30' });
});

derived('an update by inputs stores them, and one by the stored key needs the item', async ({ orders }) => {
  for (const at of [stored, { pk: stored.pk, id: '1' }]) {
    await rejected('item-missing', orders.update(at, N('n').add(1)));
    await rejected('item-missing', orders.patch(at, { n: 1 }, { upsert: true }));
  }
  assert.deepEqual(await orders.patch(key, { status: 'open' }, { upsert: true }), {
    ...key,
    ...stored,
    status: 'open',
  });
  assert.deepEqual(await orders.batchGet([key, stored], { projection: ['id'] }), [{ id: '1' }, { id: '1' }]);
  for (const bad of [
    { user: 'ada' },
    { ...key, status: 'open' },
    { ...key, ...stored },
    { ...key, id: null },
  ]) {
    await rejected('invalid-key', orders.get(bad));
  }
});

derived('no write changes the key, or sets a derived attribute', async ({ orders }) => {
  const created = await orders.create(order);
  const moving = orders.use({ beforeWrite: (write) => ({ ...write, item: { ...write.item, id: '2' } }) });
  for (const write of [
    () => orders.patch(key, { id: '2' }),
    () => orders.patch(stored, { user: null }),
    () => orders.update(key, S('id').set(S('region'))),
    () => orders.modify(key, (item) => ({ ...item, id: '2' })),
    () => transactWrite([orders.tx.update(stored, S('user').set('bo'))]),
    () => moving.put(order),
  ]) {
    await rejected('invalid-key', write());
  }
  for (const name of ['gsi1pk', 'sk']) await rejected('overlapping-paths', orders.update(key, remove(name)));
  refused('invalid-key', () => orders.use(timestamps('id', 'updatedAt')));
  assert.deepEqual(await orders.patch(stored, { ...created, pk: 'ignored' }), created);
  assert.deepEqual(await orders.scan().toArray(), [created]);
});

derived('modify mends what is missing or stale, and then writes no more', async ({ raw, orders, after }) => {
  for (const [old, mended] of [
    [{}, 'OPEN#eu'],
    [{ gsi1pk: 'OPEN#us' }, 'OPEN#eu'],
    [{ gsi1pk: 'OPEN#eu', status: 'paid' }, undefined],
  ]) {
    await raw.put({ ...order, ...stored, placedAt: '1970-01-01', ...old });
    assert.deepEqual(await after(() => orders.modify(key, () => {})), ['Get Update', mended]);
    assert.deepEqual(await after(() => orders.modify(key, (item) => ({ ...item, gsi1pk: 'x' }))), [
      'Get',
      mended,
    ]);
  }
});

derived('an item whose key an older rule spelt names itself', async ({ raw, orders }) => {
  const old = { pk: 'USER#Ada', sk: 'ORDER#1' };
  await raw.put({ ...order, ...old, user: 'Ada', placedAt: '1970-01-01' });
  const item = await orders.get(old);
  await orders.put({ ...item, region: 'us' });
  await orders.patch(orders.keyOf(item), { user: 'Ada', n: 1 });
  assert.deepEqual(await raw.scan({ projection: ['pk', 'gsi1pk', 'n'] }).toArray(), [
    { pk: old.pk, gsi1pk: 'OPEN#us', n: 1 },
  ]);
  assert.deepEqual(orders.keyOf({ ...item, id: '2' }), { pk: 'USER#ada', sk: 'ORDER#2' });
  const results = orders.scan({ index: 'gsi1' });
  const made = await orders.put(order);
  assert.equal(results.cursorAt(order), results.cursorAt(made));
});

derived('a query takes the values of a key, or their inputs', async ({ raw, orders }) => {
  await orders.batchWrite({
    put: [order, { ...order, id: '2', region: 'us' }, { ...order, id: '3', status: 'paid' }],
  });
  const ids = async (results) => (await results.toArray()).map(({ id }) => id).join('');
  for (const [results, expected] of [
    [orders.query({ user: 'ada', id: undefined }), '123'],
    [orders.query({ pk: 'USER#ada', id: '2' }), '2'],
    [orders.query({ user: 'ada' }, { range: S('sk').gt('ORDER#1') }), '23'],
    [orders.query({ status: 'open', region: 'us' }, { index: 'gsi1' }), '2'],
    [raw.query({ gsi1pk: 'OPEN#eu', placedAt: new Date(0).toISOString() }, { index: 'gsi1' }), '1'],
  ]) {
    assert.equal(await ids(results), expected);
  }
  for (const [values, options] of [
    [{}],
    [{ id: '1' }],
    [{ user: 'ada', status: 'open' }],
    [{ pk: '' }],
    [{ user: 'ada' }, { index: 'gsi1' }],
    [{ status: 'open' }, { index: 'gsi1' }],
    [{ status: 'paid', region: 'eu' }, { index: 'gsi1' }],
    [{ user: 'ada' }, { range: S('status').eq('open') }],
    [key, { range: S('sk').gt('A') }],
  ]) {
    await rejected('invalid-key-condition', orders.query(values, options).first());
  }
});

testOnApp('an input that was meant as a nested path is refused', async ({ raw, all }) => {
  const posts = raw.derive('g', ['author.id'], (inputs) => inputs['author.id']);
  const writes = [
    () => posts.put({ ...stored, author: { id: 'ada' } }),
    () => posts.update(stored, S('author.id').set('ada')),
    () => posts.update(stored, M('author').set({ id: 'ada' })),
    () => posts.update(stored, M('author').setIfNotExists({ id: 'ada' })),
    () => posts.patch(stored, { author: { id: 'ada' } }, { upsert: true }),
  ];
  for (const write of writes)
    assert.deepEqual((await rejected('invalid-path', write())).path, ['author', 'id']);
  assert.deepEqual(await all(), []);
  assert.equal((await posts.put({ ...stored, 'author.id': 'ada' })).g, 'ada');
});

testOnApp('a sort key that is an input of the partition key is searched for too', async ({ start }) => {
  const shards = start()
    .derive('pk', ['sk'], ({ sk }) => `SHARD#${sk % 2}`)
    .key('pk', 'sk');
  await shards.batchWrite({ put: [{ sk: '1' }, { sk: '3' }] });
  assert.deepEqual(await shards.query({ sk: '3' }).toArray(), [{ pk: 'SHARD#1', sk: '3' }]);
});

testOnApp(
  'an optional input may be absent, on every route',
  async ({ start, all }) => {
    const users = start()
      .key('pk', 'sk')
      .derive('live', ['org', 'deletedAt'], ({ org, deletedAt }) => (deletedAt ? undefined : org), {
        optional: ['deletedAt'],
      })
      .index('live', 'live');
    const steps = [
      [() => users.update(stored, S('org').set('a')), 'a'],
      [() => users.patch(stored, { deletedAt: 'today' }), undefined],
      [() => users.patch(stored, { org: 'b' }), undefined],
      [() => users.update(stored, N('n').add(1)), undefined],
      [() => users.update(stored, remove('deletedAt')), 'b'],
      [() => transactWrite([users.tx.update(stored, S('deletedAt').setIfNotExists('today'))]), undefined],
      [() => users.modify(stored, (user) => ({ ...user, deletedAt: null })), 'b'],
      [() => users.patch(stored, { org: null }), undefined],
      [() => users.put({ ...stored, org: 'c' }), 'c'],
    ];
    for (const [write, live] of steps) {
      await write();
      assert.equal((await all())[0].live, live, `${write}`);
    }
    assert.equal(await users.query({ org: 'c' }, { index: 'live' }).count(), 1);
    refused('invalid-value', () => users.derive('g', ['a'], String, { optional: ['b'] }));
  },
  { live: { partition: ['live'] } },
);

test.run();
