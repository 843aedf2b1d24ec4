import assert from 'node:assert/strict';
import { and, N, remove, S, track } from 'dynamodb-xspec';
import { timestamps, transactGet, transactWrite, validated, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { rejected, times } from '../../support/expect.js';
import { testWithBothClients as both } from '../../support/tables.js';

const key = { id: '1' };
const bump = N('n').add(1);
const ticking = (clock = 0) => ({ now: () => ++clock });

both('every versioned write increments, and a stale one is a conflict', async ({ open }) => {
  const items = (await open(['id'])).use(versioned('v'));
  const first = await items.put(key);
  assert.deepEqual(first, { ...key, v: 1 });
  assert.equal((await items.put(first)).v, 2);
  assert.equal((await items.update(key, bump)).v, 3);
  assert.equal((await items.update(key, bump, { expectedVersion: 3 })).v, 4);
  assert.equal((await items.save(track(key).update(bump))).item.v, 5);
  const saved = await items.save(track(await items.get(key)).update(bump));
  assert.deepEqual([saved.item, saved.wasUpdated('v')], [{ ...key, n: 4, v: 6 }, true]);
  for (const stale of [
    () => items.put(key),
    () => items.put(first),
    () => items.update(key, bump, { expectedVersion: 0 }),
    () => items.delete(key, { expectedVersion: 5 }),
    () => items.save(track(first).update(bump), { condition: N('n').exists() }),
    () => items.save(track({ ...key, n: 0 }).update(bump)),
  ])
    assert.deepEqual((await rejected('version-conflict', stale())).item, saved.item);
  assert.deepEqual(await items.delete(key, { expectedVersion: 6 }), saved.item);
  assert.equal((await rejected('version-conflict', items.put(saved.item))).item, undefined);
  await rejected('invalid-item', items.put({ ...key, v: '1' }));
  await rejected('overlapping-paths', items.update(key, N('v').set(9)));
});

both('a failed condition of the caller is not a version conflict', async ({ open }) => {
  const items = (await open(['id'])).use(versioned('v'));
  await items.put({ ...key, n: 1 });
  for (const expectedVersion of [1, 7]) {
    const error = await rejected(
      'condition-failed',
      items.update(key, bump, { expectedVersion, condition: N('n').gt(5) }),
    );
    assert.deepEqual(error.failed, [{ term: 'n > 5', path: ['n'], actual: 1 }]);
  }
});

both('versions hold inside a transaction, and batch writes are refused', async ({ open }) => {
  const items = (await open(['id'])).use(versioned('v'));
  await transactWrite([items.tx.put(key)]);
  await transactWrite([items.tx.update(key, bump, { expectedVersion: 1 })]);
  for (const stale of [
    items.tx.delete(key, { expectedVersion: 1 }),
    items.tx.put({ ...key, v: 1 }),
    items.tx.update(key, bump, { expectedVersion: 1 }),
  ]) {
    const { reasons } = await rejected('transaction-canceled', transactWrite([stale]));
    assert.deepEqual([reasons[0].code, reasons[0].item.v], ['version-conflict', 2]);
  }
  for (const batch of [{ put: [key] }, { delete: [key] }, { put: new Set([key]) }])
    await rejected('unused-part', items.batchWrite(batch));
  assert.deepEqual(await items.get(key), { ...key, n: 1, v: 2 });
});

both('50 concurrent read-change-save loops lose no update', async ({ open }) => {
  const items = (await open(['id'])).use(versioned('v'));
  await items.put({ ...key, n: 0 });
  let conflicts = 0;
  async function increment() {
    const item = await items.get(key, { consistentRead: true });
    await items.save(track(item).update(N('n').set(item.n + 1))).catch((error) => {
      if (error.code !== 'version-conflict') throw error;
      conflicts++;
      return increment();
    });
  }
  await Promise.all(times(50, increment));
  assert.deepEqual(await items.get(key), { ...key, n: 50, v: 51 });
  assert.ok(conflicts > 0);
});

both('created is written once and updated every time, on every route', async ({ open }) => {
  const items = (await open(['id'])).use(timestamps('created', 'updated', ticking()));
  assert.deepEqual(await items.update(key, [bump, S('s').set('a')]), {
    ...key,
    n: 1,
    s: 'a',
    created: 1,
    updated: 1,
  });
  assert.deepEqual(await items.update(key, [bump, remove('s')]), { ...key, n: 2, created: 1, updated: 2 });
  await items.put(await items.get(key));
  await items.batchWrite({ put: [await items.get(key), { id: '2' }] });
  await transactWrite([items.tx.update(key, bump)]);
  assert.deepEqual(await items.batchGet([key, { id: '2' }]), [
    { ...key, n: 3, created: 1, updated: 6 },
    { id: '2', created: 5, updated: 5 },
  ]);
  assert.equal((await items.update(key, N('updated').set(99))).updated, 99);
});

both('timestamps are ISO strings by default, and created may be the sort key', async ({ open }) => {
  const items = (await open(['id', 'created'])).use(timestamps('created', 'updated'));
  const { created } = await items.put(key);
  assert.equal(new Date(created).toISOString(), created);
  const item = await items.update({ ...key, created }, bump);
  assert.deepEqual([item.created, item.n, item.updated >= created], [created, 1, true]);
});

both('validated checks puts and whole reads on every route, and changes no item', async ({ open }) => {
  const plain = await open(['id'], { keys: { partition: ['group'], projection: 'KEYS_ONLY' } });
  const items = plain.use(
    validated(z.object({ id: z.string(), m: z.object({ n: z.number().refine(async (n) => n > 0) }) })),
  );
  const good = { id: '2', m: { n: 1 }, extra: true };
  await items.put(good);
  assert.deepEqual(await items.get({ id: '2' }), good);
  const bad = { ...key, m: { n: 'secret' }, group: 'g' };
  await plain.put(bad);
  for (const route of [
    () => items.put(bad),
    () => items.batchWrite({ put: [bad] }),
    () => transactWrite([items.tx.put(bad)]),
    () => items.get(key),
    () => items.query(S('id').eq('1')).toArray(),
    () => items.scan().toArray(),
    () => items.batchGet([key]),
    () => transactGet([items.tx.get(key)]),
  ]) {
    const error = await rejected('invalid-item', route());
    assert.deepEqual([error.path, error.cause.length, /secret/.test(error.message)], [['m', 'n'], 1, false]);
  }
  assert.deepEqual(await items.get(key, { projection: ['group'] }), { group: 'g' });
  assert.deepEqual(await items.scan({ index: 'keys' }).toArray(), [{ ...key, group: 'g' }]);
  assert.deepEqual(await items.delete(key), bad);
});

both("a user's extension sees every write and every item, nested in the order of use", async ({ open }) => {
  const seen = [];
  const tagging = (tag) => ({
    async beforeWrite(write) {
      if (tag === 'a') seen.push(write.operation);
      if (write.operation === 'put')
        return { ...write, item: { ...write.item, tags: `${write.item.tags}${tag}` } };
    },
    afterRead: (item) => ({ ...item, tags: `${item.tags}-${tag}` }),
  });
  const items = (await open(['id'])).use(tagging('a')).use(tagging('b'));
  const expected = 'ab-b-a';
  assert.equal((await items.put({ ...key, tags: '' })).tags, expected);
  await items.batchWrite({ put: [{ ...key, tags: '' }], delete: [{ id: '2' }] });
  await transactWrite([items.tx.check(key, S('id').exists()), items.tx.delete({ id: '2' })]);
  const results = [
    await items.get(key),
    ...(await items.scan().toArray()),
    ...(await items.batchGet([key])),
    ...(await transactGet([items.tx.get(key)])),
    await items.update(key, bump),
    await items.delete(key),
  ];
  assert.deepEqual(
    results.map(({ tags }) => tags),
    times(6, () => expected),
  );
  assert.deepEqual(seen, ['put', 'put', 'delete', 'check', 'delete', 'update', 'delete']);
});

both("an extension's condition is checked, or refused where it cannot be", async ({ open }) => {
  const items = (await open(['id'])).use({
    beforeWrite: (write) => ({ ...write, condition: and(write.condition, S('frozen').notExists()) }),
  });
  await items.put({ ...key, frozen: 'yes' });
  await rejected('condition-failed', items.delete(key));
  await rejected('unused-part', items.batchWrite({ delete: [key] }));
});

both('a codec maps whole items, while keys and projections speak of the stored item', async ({ open }) => {
  const plain = await open(['pk']);
  const events = plain.use(timestamps('created', 'updated', { now: () => 1 })).codec({
    encode: ({ id, at, place }) => ({ pk: `event#${id}`, at: at.toISOString(), city: place.city }),
    decode: ({ pk, at, city }) => ({ id: pk.slice(6), at: new Date(at), place: { city } }),
  });
  const event = { id: '1', at: new Date(0), place: { city: 'Oslo' } };
  const stored = { pk: 'event#1' };
  assert.deepEqual(await events.put({ ...event, ignored() {} }), event);
  assert.deepEqual(await plain.get(stored), {
    ...stored,
    at: '1970-01-01T00:00:00.000Z',
    city: 'Oslo',
    created: 1,
    updated: 1,
  });
  await events.batchWrite({ put: [event] });
  await transactWrite([events.tx.put(event)]);
  const results = [
    await events.get(stored),
    ...(await events.scan().toArray()),
    ...(await events.batchGet([stored])),
    ...(await transactGet([events.tx.get(stored)])),
  ];
  assert.deepEqual(
    results,
    times(4, () => event),
  );
  assert.deepEqual(await events.get(stored, { projection: ['city'] }), { city: 'Oslo' });
  assert.deepEqual((await events.save(track(stored).update(S('city').set('Rome')))).item.place, {
    city: 'Rome',
  });
});

test.run();
