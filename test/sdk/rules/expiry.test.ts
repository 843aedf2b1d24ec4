import assert from 'node:assert/strict';
import { N, remove, S } from 'dynamodb-xspec';
import { transactGet, transactWrite, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { rejected } from '../../support/expect.js';
import { fixture } from '../../support/tables.js';

const key = { id: '1' };
const old = { ...key, team: 't', ttl: 100, secret: 'old', n: 5, v: 7 };
const count = N('n').add(1);

/** Starts with an item that has just expired. */
function expired(name, run) {
  test(name, async () => {
    const { open, state } = fixture('low-level client');
    const raw = await open(['id'], {
      byTeam: { partition: ['team'], projection: 'KEYS_ONLY' },
      byTime: { partition: ['team'], sort: ['ttl:N'] },
    });
    const clock = { seconds: 100 };
    const items = raw
      .index('byTeam', 'team', undefined, { holds: [] })
      .expiring('ttl', { now: () => new Date(clock.seconds * 1000) });
    const reset = () => raw.put(old).then(() => state.sent.splice(0));
    await reset();
    await run({
      raw,
      items,
      state,
      clock,
      reset,
      commands: () => state.sent.splice(0).map(({ command }) => command),
    });
  });
}

expired('every read leaves an expired item out, and a stream shows it', async ({ items, clock }) => {
  const read = async (options) =>
    [
      await items.get(key, options),
      ...(await items.batchGet([key], options)),
      ...(await transactGet([items.tx.get(key, options)])),
      await items.query(key, options).first(),
      await items.scan(options).first(),
      await items.query({ team: 't' }, { ...options, index: 'byTeam' }).first(),
      await items.query({ team: 't' }, { ...options, index: 'byTime' }).first(),
      await items.scan({ ...options, index: 'byTeam', whole: true }).first(),
      await items.query({ team: 't' }, { index: 'byTime' }).count(),
    ].filter(Boolean).length;
  assert.deepEqual([await read({}), await read({ projection: ['team'] })], [0, 0]);
  clock.seconds = 99.999;
  assert.deepEqual([await read({}), await read({ projection: ['team'] })], [9, 9]);
  assert.deepEqual(await items.get(key, { projection: ['n'] }), { n: 5 });
  const { before } = await items.fromStream({ dynamodb: { OldImage: { id: { S: '1' }, ttl: { N: '1' } } } });
  assert.deepEqual(before, { ...key, ttl: 1 });
});

expired(
  'an item without a number there never expires, and a long read follows the clock',
  async ({ raw, items, clock, state }) => {
    const plain = await fixture('low-level client').open(['id']);
    await plain.batchWrite({ put: [{ id: 'a' }, { id: 'b', ttl: '1' }, { id: 'c', ttl: null }] });
    assert.equal(await plain.expiring('ttl').scan().count(), 3);
    await raw.put({ ...old, id: '2' });
    clock.seconds = 99;
    state.intercept = (input, next) => next(input).finally(() => clock.seconds++);
    assert.equal((await items.scan({ pageSize: 1 }).toArray()).length, 1);
  },
);

expired('a put that must be new takes it over in one request', async ({ raw, items, reset, commands }) => {
  const locked = items.use(versioned('v')).only('team', 'other');
  const fresh = { ...key, team: 'other' };
  for (const write of [
    () => locked.create(fresh),
    () => locked.put(fresh),
    () =>
      items
        .put({ ...fresh, v: 1 }, { condition: S('id').notExists(), returnValues: 'ALL_OLD' })
        .then(assert.ifError),
    () => transactWrite([locked.tx.create(fresh)]),
  ]) {
    await reset();
    await write();
    assert.deepEqual([commands().length, await raw.get(key)], [1, { ...fresh, v: 1 }]);
    await rejected('item-exists', items.create(key));
  }
});

expired('a write that needs the item finds none, and sees nothing of it', async ({ raw, items }) => {
  const mustExist = true;
  for (const write of [
    () => items.patch(key, { ttl: null }),
    () => items.patch(key, {}),
    () => items.modify(key, () => assert.fail()),
    () => items.update(key, count, { mustExist }),
    () => items.delete(key, { mustExist }),
  ]) {
    await rejected('item-missing', write());
  }
  const condition = S('secret').exists();
  for (const write of [
    () => items.put(key, { condition }),
    () => items.update(key, count, { condition }),
    () => items.delete(key, { condition }),
  ]) {
    const { item, failed } = await rejected('condition-failed', write());
    assert.deepEqual([item, failed[0].actual], [undefined, undefined]);
  }
  await rejected('version-conflict', items.use(versioned('v')).put(old));
  for (const action of [
    items.tx.update(key, count),
    items.tx.patch(key, { m: { a: 1 } }),
    items.tx.patch(key, { m: { a: 1 } }, { upsert: true }),
  ]) {
    const [{ code, item }] = (await rejected('transaction-canceled', transactWrite([action]))).reasons;
    assert.deepEqual([code, item], ['item-missing', undefined]);
  }
  await transactWrite([items.tx.check(key, S('id').notExists())]);
  assert.deepEqual([await items.update(key, remove('ttl')), await raw.get(key)], [key, old]);
  assert.deepEqual([await items.delete(key), await raw.get(key)], [undefined, undefined]);
});

expired('an update that may create the item starts from nothing', async ({ raw, items, reset, commands }) => {
  const locked = items.use(versioned('v')).derive('rank', ['n'], ({ n }) => n * 10);
  for (const [write, result, stored = result] of [
    [() => items.update(key, count, { condition: N('n').notExists() }), { ...key, n: 1 }],
    [() => items.update(key, N('m.n').add(1), { createParents: true }), { ...key, m: { n: 1 } }],
    [() => items.patch(key, { m: { n: 1 }, ttl: 200 }, { upsert: true }), { ...key, m: { n: 1 }, ttl: 200 }],
    [() => items.patch(key, {}, { upsert: true }), key],
    [() => locked.update(key, count), { ...key, n: 1, v: 1, rank: 10 }],
    [() => items.update(key, count, { returnValues: 'UPDATED_NEW' }), { n: 1 }, { ...key, n: 1 }],
    [() => items.update(key, count, { returnValues: 'UPDATED_OLD' }), undefined, { ...key, n: 1 }],
  ]) {
    await reset();
    assert.deepEqual([await write(), commands().length, await raw.get(key)], [result, 2, stored], `${write}`);
  }
  await reset();
  await Promise.all(Array.from({ length: 20 }, () => items.update(key, count)));
  assert.deepEqual(await raw.get(key), { ...key, n: 20 });
});

expired('an item that expires while modify works on it is not revived', async ({ raw, items, clock }) => {
  clock.seconds = 99;
  await rejected(
    'item-missing',
    items.modify(key, (item) => ({ ...item, ttl: clock.seconds++ + 1000 })),
  );
  assert.deepEqual(await raw.get(key), old);
});

expired('a repeat under one token is the same request', async ({ raw, items, clock }) => {
  clock.seconds = 99;
  for (const _ of [1, 2]) {
    await transactWrite([items.tx.update(key, count)], { token: 'expiring' });
    clock.seconds++;
  }
  assert.equal((await raw.get(key)).n, 6);
});

expired(
  'a time in milliseconds is refused, and an item that has one can be updated',
  async ({ raw, items }) => {
    const ttl = 1_800_000_000_000;
    await raw.put({ ...key, ttl: 200 });
    const writes = [
      () => items.put({ ...key, ttl }),
      () => items.batchWrite({ put: [{ ...key, ttl }] }),
      () => items.patch(key, { ttl }),
      () => items.modify(key, (item) => ({ ...item, ttl })),
      () => items.update(key, N('ttl').setIfNotExists(ttl)),
      () => transactWrite([items.tx.update(key, N('ttl').set(N('n').plus(ttl)))]),
    ];
    for (const write of writes) assert.deepEqual((await rejected('invalid-value', write())).path, ['ttl']);

    await raw.put({ ...key, ttl });
    await items.update(key, count);
    await items.modify(key, (item) => ({ ...item, team: 't' }));
    assert.deepEqual(await items.get(key), { ...key, ttl, n: 1, team: 't' });
    assert.equal((await items.update(key, N('ttl').add(200 - ttl))).ttl, 200);
  },
);

expired('an update that starts from nothing asks for no old values', async ({ items, state }) => {
  assert.equal(await items.update(key, count, { returnValues: 'UPDATED_OLD' }), undefined);
  assert.deepEqual([state.sent.at(-1).command, state.sent.at(-1).ReturnValues], ['PutItem', 'NONE']);
});

expired('a large number that means "never" is stored', async ({ items }) => {
  for (const ttl of [Number.MAX_SAFE_INTEGER, 999_999_999_999, 9_999_999_999_999, 8.64e15]) {
    await items.put({ ...key, ttl });
    assert.equal((await items.patch(key, { ttl })).ttl, ttl);
  }
});

test.run();
