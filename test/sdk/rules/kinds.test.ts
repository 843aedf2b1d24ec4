// only, convert, holds and onRequest on every route: alone, and with a version, a schema and a codec.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { B, N, remove, S, track } from 'dynamodb-xspec';
import {
  epochSeconds,
  isoDate,
  table,
  transactGet,
  transactWrite,
  validated,
  versioned,
} from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { client, createTable } from '../../support/dynamo.js';
import { bytes, rejected, times } from '../../support/expect.js';
import { faults } from '../../support/proxy.js';
import { openStream } from '../../support/streams.js';
import { testThroughProxy as proxied } from '../../support/tables.js';

const day = new Date('2020-01-02T03:04:05.000Z');
const later = new Date('2021-01-01T00:00:00.000Z');
const [userKey, orderKey] = ['user', 'order'].map((sk) => ({ pk: 'p', sk }));
const user = {
  ...userKey,
  type: 'user',
  email: 'a@example.com',
  name: 'Ada',
  at: day,
  session: { until: day },
  photo: bytes(0, 255),
};
const order = { ...orderKey, type: 'order', email: 'a@example.com', total: 5, at: day };
const inPartition = S('pk').eq('p');
const byEmail = S('email').eq(user.email);
const rename = S('name').set('Bo');

/** Sees the stored item, and would refuse an order. */
const storedUser = z.object({
  type: z.literal('user'),
  at: z.string(),
  session: z.object({ until: z.number() }).nullish(),
  name: z.string(),
});

const SETUPS = {
  alone: { dress: (users) => users, wrap: (item) => item, unwrap: (item) => item },
  'with a version, a schema and a codec': {
    dress: (users) =>
      users
        .use(versioned('v'), validated(storedUser))
        .codec({ encode: ({ wrapped }) => wrapped, decode: (item) => ({ wrapped: item }) }),
    wrap: (wrapped) => ({ wrapped }),
    unwrap(object) {
      const { v, ...item } = object?.wrapped ?? {};
      return object && item;
    },
  },
};

async function openApp() {
  const name = await createTable(['pk', 'sk'], {
    byEmail: { partition: ['email'], projection: 'INCLUDE', holds: ['name'] },
    byType: { partition: ['type'], sort: ['at'] },
    typed: { partition: ['email'], sort: ['sk'], projection: 'INCLUDE', holds: ['type', 'at'] },
  });
  const events = [];
  const app = table(client, name, { onRequest: (event) => events.push(event) })
    .convert({ at: isoDate, 'session.until': epochSeconds })
    .key('pk', 'sk')
    .index('byEmail', 'email', undefined, { holds: ['name'] })
    .index('byType', 'type', 'at')
    .index('typed', 'email', 'sk', { holds: ['type', 'at'] });
  return { name, app, events, raw: table(client, name).key('pk', 'sk') };
}

for (const [how, { dress, wrap, unwrap }] of Object.entries(SETUPS)) {
  const filled = (title, run) =>
    test(`${title}, ${how}`, async () => {
      const context = await openApp();
      const users = dress(context.app.only('type', 'user'));
      await context.app.put(order);
      await users.create(wrap(user));
      await run({ ...context, users });
    });

  filled('every read gives converted items of its own kind', async ({ users, raw }) => {
    assert.deepEqual(await raw.get(userKey, { projection: ['at', 'session'] }), {
      at: day.toISOString(),
      session: { until: 1_577_934_245 },
    });
    for (const options of [{}, { projection: ['at', 'session.until'] }]) {
      const found = [
        await users.get(userKey, options),
        await users.get(orderKey, options),
        ...(await users.batchGet([userKey, orderKey], options)),
        ...(await transactGet([users.tx.get(userKey, options), users.tx.get(orderKey, options)])),
        ...(await users.query(inPartition, options).toArray()),
        ...(await users.scan({ ...options, segments: 2 }).toArray()),
        ...(await users.query(byEmail, { ...options, index: 'byEmail', whole: true }).toArray()),
        ...(await users.query(S('type').eq('user'), { ...options, index: 'byType' }).toArray()),
        ...(await users.query(S('type').eq('order'), { ...options, index: 'byType' }).toArray()),
      ];
      const own = options.projection ? { at: day, session: { until: day } } : user;
      assert.deepEqual(options.projection ? found : found.map(unwrap), [
        own,
        undefined,
        own,
        undefined,
        own,
        undefined,
        own,
        own,
        own,
        own,
      ]);
    }
    const counts = [
      users.query(inPartition),
      users.query(byEmail, { index: 'byEmail' }),
      users.query(S('type').eq('order'), { index: 'byType' }),
    ];
    assert.deepEqual(await Promise.all(counts.map((results) => results.count())), [1, 1, 0]);
  });

  filled('an index gives what it holds, unvalidated and undecoded', async ({ users }) => {
    const read = (index, options) => users.query(byEmail, { index, ...options }).toArray();
    const keys = { ...userKey, email: user.email };
    assert.deepEqual(await read('byEmail'), [{ ...keys, name: 'Ada' }]);
    assert.deepEqual(await read('typed'), [{ ...keys, type: 'user', at: day }]);
    assert.deepEqual(await read('byEmail', { projection: ['name'], filter: S('name').eq('Ada') }), [
      { name: 'Ada' },
    ]);
    for (const [filter, count] of [
      [B('photo').exists(), 1],
      [B('photo').notExists(), 0],
    ]) {
      assert.equal((await read('byEmail', { whole: true, filter })).length, count);
      await rejected('unused-part', read('byEmail', { filter }));
    }
    await rejected('unused-part', read('byEmail', { projection: ['photo'] }));
  });

  filled('every write converts, and resolves to a converted item', async ({ users, raw }) => {
    const at = async (write) => [unwrap(await write).at, (await raw.get(userKey)).at];
    const [early, late] = [day, later].map((date) => [date, date.toISOString()]);
    assert.deepEqual(await at(users.patch(userKey, { at: later, session: { until: later } })), late);
    assert.deepEqual(await at(users.modify(userKey, (found) => wrap({ ...unwrap(found), at: day }))), early);
    assert.deepEqual(await at(users.update(userKey, S('at').set(isoDate.encode(later)))), late);
    assert.deepEqual(await at(users.save(track(userKey).update(rename)).then(({ item }) => item)), late);
    assert.deepEqual(
      (await users.update(userKey, S('at').set(early[1]), { returnValues: 'UPDATED_OLD' })).at,
      later,
    );
    assert.equal(unwrap(await users.patch(userKey, { session: null })).session, undefined);
    assert.deepEqual(unwrap(await users.delete(users.keyOf(wrap(user)))).at, day);
    await transactWrite([users.tx.put(wrap({ ...user, session: null }))]);
    assert.deepEqual(await raw.get(userKey, { projection: ['at', 'session'] }), {
      at: early[1],
      session: null,
    });
    for (const bad of ['2020-01-01', new Date(Number.NaN)]) {
      assert.deepEqual((await rejected('invalid-value', users.patch(userKey, { at: bad }))).path, ['at']);
    }
    await raw.update(userKey, S('at').set('yesterday'));
    assert.deepEqual((await rejected('invalid-item', users.get(userKey))).key, userKey);
  });

  filled('no write touches an item of another kind, or makes one', async ({ users, app }) => {
    const impostor = wrap({ ...user, ...orderKey });
    for (const write of [
      () => users.put(impostor),
      () => users.update(orderKey, rename),
      () => users.update(orderKey, N('a.b').add(1), { createParents: true }),
      () => users.patch(orderKey, { name: 'x' }),
      () => users.patch(orderKey, {}),
      () => users.modify(orderKey, () => assert.fail()),
      () => users.save(track(orderKey).update(rename)),
      () => users.delete(orderKey),
    ]) {
      assert.deepEqual((await rejected('condition-failed', write())).path, ['type']);
    }
    await rejected('item-exists', users.create(impostor));
    for (const action of [
      users.tx.put(impostor),
      users.tx.update(orderKey, rename),
      users.tx.delete(orderKey),
      users.tx.check(orderKey, S('pk').exists()),
    ]) {
      assert.equal(
        (await rejected('transaction-canceled', transactWrite([action]))).reasons[0].code,
        'ConditionalCheckFailed',
      );
    }
    for (const write of [
      () => users.put(wrap(order)),
      () => users.create(wrap({ ...user, type: undefined })),
      () => transactWrite([users.tx.put(wrap(order))]),
      () => users.update(userKey, S('type').set('order')),
      () => users.update(userKey, remove('type')),
      () => users.patch(userKey, { type: 'order' }),
      () => users.modify(userKey, (found) => wrap({ ...unwrap(found), type: 'order' })),
    ]) {
      await rejected('invalid-item', write());
    }
    assert.deepEqual([await app.get(orderKey), unwrap(await users.get(userKey))], [order, user]);
    assert.equal(unwrap(await users.update({ pk: 'p', sk: 'new' }, rename)).type, 'user');
  });

  filled('a stream record gives items as get does, and what changed', async ({ users, app, name }) => {
    const records = await openStream(name);
    await users.patch(userKey, { session: { until: later } });
    await app.patch(orderKey, { total: 6 });
    await users.delete(userKey);
    await users.create(wrap(user));
    const changes = await Promise.all((await records()).map(users.fromStream));
    const patched = { ...user, session: { until: later } };
    assert.deepEqual(
      changes.map(({ before, after, changed }) => [
        unwrap(before),
        unwrap(after),
        ['session.until', 'photo', 'total'].filter(changed),
      ]),
      [
        [user, patched, ['session.until']],
        [undefined, undefined, []],
        [patched, undefined, ['session.until', 'photo']],
        [undefined, user, ['session.until', 'photo']],
      ],
    );
  });

  filled('onRequest hears of every request, and of no stored value', async ({ users, app, events, name }) => {
    events.length = 0;
    await users.get(userKey);
    await users.patch(userKey, { name: 'Bo' });
    await users.modify(userKey, () => wrap(user));
    await users.query(byEmail, { index: 'byEmail', whole: true }).toArray();
    await users.scan().toArray();
    await users.batchGet([userKey, { pk: 'no', sk: 'no' }]);
    await app.batchWrite({ put: [order], delete: [{ pk: 'no', sk: 'no' }] });
    await transactWrite([users.tx.update(userKey, rename), app.tx.check(orderKey, N('total').gt(0))]);
    await transactGet([users.tx.get(userKey)]);
    await rejected('item-exists', users.create(wrap(user)));
    await users.delete(userKey);
    const reads = how === 'alone' ? '' : 'GetItem 1, ';
    assert.equal(
      events
        .map(({ operation, index, items, error }) =>
          [operation, index, items, error?.name].filter((part) => part !== undefined).join(' '),
        )
        .join(', '),
      `GetItem 1, ${reads}UpdateItem 1, GetItem 1, UpdateItem 1, Query byEmail 2, BatchGetItem 2, Scan 1, BatchGetItem 1, BatchWriteItem 2, ` +
        'TransactWriteItems 1, TransactGetItems 1, PutItem 0 ConditionalCheckFailedException, DeleteItem 1',
    );
    for (const { table, attempts, milliseconds, capacityUnits, error, operation } of events) {
      assert.deepEqual(
        [table, attempts, milliseconds > 0, capacityUnits > 0],
        [name, 1, true, !error],
        operation,
      );
    }
    assert.doesNotMatch(inspect(events, { depth: 9, showHidden: true }), /example\.com|Ada/);
  });
}

test('batchWrite converts, and checks the kind of what it puts', async () => {
  const { app, raw } = await openApp();
  const users = app.only('type', 'user');
  await rejected('invalid-item', users.batchWrite({ put: [user, order] }));
  await users.batchWrite({ put: [user] });
  assert.deepEqual([(await raw.get(userKey)).at, user.at], [day.toISOString(), day]);
});

test('with several values, or a kind in the key, an update cannot make an item of no kind', async () => {
  const { app } = await openApp();
  const people = app.only('type', 'user', 'admin');
  await rejected('condition-failed', people.update(userKey, rename));
  assert.equal((await people.update(userKey, S('type').set('admin'))).type, 'admin');
  assert.equal((await people.update(userKey, rename)).type, 'admin');
  const profiles = app.only('sk', 'user');
  await rejected('condition-failed', profiles.update(orderKey, rename));
  await app.put(order);
  assert.deepEqual(await profiles.query(inPartition, { projection: ['name'] }).toArray(), [{ name: 'Bo' }]);
  assert.equal(await profiles.query(inPartition).count(), 1);
});

test("whole items come in the index's order, page by page, with their cost", async () => {
  const { app, events } = await openApp();
  const all = times(30, (i) => ({ ...(i % 3 ? user : order), pk: `p${(i * 7) % 30}`, sk: `${100 + i}` }));
  await app.batchWrite({ put: all });
  const read = (options) =>
    app.only('type', 'user').query(byEmail, { index: 'typed', whole: true, limit: 7, ...options });
  const [found, pages] = [[], []];
  events.length = 0;
  for (let cursor = ''; cursor !== undefined; cursor = pages.at(-1).cursor) {
    for await (const page of read({ cursor }).pages()) pages.push(page) && found.push(...page.items);
  }
  assert.deepEqual(
    found,
    all.filter(({ type }) => type === 'user'),
  );
  const sum = (list, field) => list.reduce((total, each) => total + each[field], 0);
  assert.equal(sum(pages, 'consumedCapacity'), sum(events, 'capacityUnits'));
  assert.deepEqual(
    await read({ cursor: read().cursorAt(found[3]), descending: true }).toArray(),
    found.slice(0, 3).reverse(),
  );
});

test('changed refuses to guess from a record that lacks an image', async () => {
  const { app, name } = await openApp();
  await app.put(user);
  const records = await openStream(name, 'NEW_IMAGE');
  await app.update(userKey, rename);
  const { before, after, changed } = await app.fromStream((await records())[0]);
  assert.deepEqual([before, after.name], [undefined, 'Bo']);
  assert.throws(() => changed('at'), { code: 'invalid-item' });
});

proxied(
  'onRequest counts attempts, gives each table its share, and cannot break a call',
  async ({ proxy, open }) => {
    const events = [];
    const onRequest = (event) => events.push(event);
    const items = open(undefined, { onRequest });
    proxy.script(faults.throttle, faults.conflict, faults.reset);
    await items.put({ id: '1' });
    const other = table(proxy.client(), await createTable(['id']), { onRequest }).key('id');
    await transactWrite([items.tx.put({ id: '2' }), items.tx.put({ id: '3' }), other.tx.put({ id: '2' })]);
    assert.deepEqual(
      events.map(({ attempts, items }) => [attempts, items]),
      [
        [4, 1],
        [1, 2],
        [1, 1],
      ],
    );
    const { body } = await proxy.calls.at(-1).apply();
    const share = ({ table }) =>
      body.ConsumedCapacity.find(({ TableName }) => TableName === table).CapacityUnits;
    for (const event of events.slice(1)) assert.equal(event.capacityUnits, share(event));
    for (const broken of [() => assert.fail(), async () => assert.fail()]) {
      assert.deepEqual(await open(undefined, { onRequest: broken }).get({ id: '1' }), { id: '1' });
    }
  },
);

test('a second only narrows the first, so an update can create the item', async () => {
  const { app } = await openApp();
  assert.equal(
    (await app.only('type', 'user', 'admin').only('type', 'user').update(userKey, rename)).type,
    'user',
  );
});

proxied('a patch that races a create is not told of another kind', async ({ proxy, items, direct }) => {
  proxy.script(faults.pass, (call) => direct.put({ id: '1', type: 'user' }).then(() => call.apply()));
  assert.equal((await items.only('type', 'user').patch({ id: '1' }, { name: 'Bo' })).name, 'Bo');
  await direct.put({ id: '1' });
  const { message } = await rejected(
    'condition-failed',
    items.only('type', 'user').patch({ id: '1' }, { n: 1 }),
  );
  assert.match(message, /it has no attribute type/);
});

test.run();
