// Errors of a table that must give the cause, and the way out.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { N, S, track } from 'dynamodb-xspec';
import { table, timestamps, transactGet, transactWrite, validated, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { client } from '../../support/dynamo.js';
import { refused, rejected } from '../../support/expect.js';
import { testWithBothClients as both, named } from '../../support/tables.js';

const key = { id: '1' };
const bump = N('n').add(1);

both('a save does not bring back an item that was read without a version, and deleted', async ({ open }) => {
  const plain = await open(['id']);
  const items = plain.use(versioned('v'));
  const changes = track(await plain.put({ ...key, name: 'Ada' })).update(bump);
  await plain.delete(key);
  await rejected('version-conflict', items.save(changes));
  await rejected('transaction-canceled', transactWrite([items.tx.save(changes)]));
  assert.equal(await plain.get(key), undefined);
});

both('expectedVersion null holds for an item that exists and has no version', async ({ open }) => {
  const plain = await open(['id']);
  const items = plain.use(versioned('v'));
  const first = () => items.update(key, bump, { expectedVersion: null });
  await rejected('version-conflict', first());
  await plain.put(key);
  assert.equal((await first()).v, 1);
  await rejected('version-conflict', first());
  await rejected('unused-part', plain.delete(key, { expectedVersion: null }));
});

both('a fault after a write says that it was made, and names the item', async ({ open }) => {
  const plain = await open(['id']);
  const broken = (item) => item.missing.field;
  for (const items of [
    plain.codec({ encode: (item) => item, decode: broken }),
    plain.use({ afterRead: broken }),
  ]) {
    for (const [call, written] of [
      [() => items.put({ ...key, n: 1 }), true],
      [() => items.update(key, bump), true],
      [() => items.patch(key, { n: 5 }), true],
      [() => items.get(key), false],
      [() => items.scan().toArray(), false],
      [() => items.batchGet([key]), false],
      [() => items.modify(key, () => {}), false],
      [() => transactGet([items.tx.get(key)]), false],
      [() => items.delete(key), true],
    ]) {
      const error = await rejected('invalid-item', call());
      assert.deepEqual([error.key, error.written, error.cause.name], [key, written, 'TypeError']);
      assert.match(error.message, written ? /The write was made/ : /^Cannot read an item/);
    }
  }
});

both("a hook's own error passes on a read, and a bad item in a validated scan is named", async ({ open }) => {
  const plain = await open(['id']);
  await plain.batchWrite({ put: [{ id: 'good', n: 1 }, { id: 'bad' }] });
  const forbidden = new Error('forbidden');
  await assert.rejects(
    plain.use({ afterRead: () => Promise.reject(forbidden) }).get({ id: 'bad' }),
    forbidden,
  );
  const items = plain.use(validated(z.object({ n: z.number() })));
  for (const call of [() => items.scan().toArray(), () => items.put({ id: 'bad' })]) {
    const error = await rejected('invalid-item', call());
    assert.deepEqual([error.key, error.written, error.path], [{ id: 'bad' }, false, ['n']]);
  }
});

both(
  "an update under a missing parent keeps DynamoDB's error, and names its paths",
  async ({ open, state }) => {
    const items = await open(['id']);
    const actions = [S('profile.city').set('Oslo'), bump];
    const hint = /writes profile\.city;.*(createParents|tx\.patch)/;
    await assert.rejects(items.update(key, actions), {
      name: 'ValidationException',
      message: hint,
      stack: hint,
    });
    await assert.rejects(transactWrite([items.tx.update(key, actions)]), { message: hint });
    // The live service cancels the transaction instead.
    const CancellationReasons = [{ Code: 'ValidationError', Message: 'The path is invalid' }];
    state.intercept = () =>
      Promise.reject(Object.assign(named('TransactionCanceledException'), { CancellationReasons }));
    const error = await rejected('transaction-canceled', transactWrite([items.tx.update(key, actions)]));
    assert.match(error.message, hint);
    assert.deepEqual(
      [error.reasons[0].code, error.reasons[0].message],
      ['ValidationError', 'The path is invalid'],
    );
  },
);

both('no error of a table prints a stored value', async ({ open }) => {
  const items = await open(['id']);
  const item = await items.put({ id: 'secret id', password: 'secret', big: 2n ** 60n });
  const condition = S('password').eq('secret guess');
  for (const call of [
    () => items.put(item, { condition }),
    () => items.create(item),
    () => transactWrite([items.tx.put(item, { condition })]),
    () => items.use(validated(z.object({ password: z.literal('secret other') }))).get(items.keyOf(item)),
    () => items.batchWrite({ put: [item] }, { signal: AbortSignal.abort() }),
  ]) {
    const error = await call().then(assert.fail, (thrown) => thrown);
    assert.doesNotMatch(inspect(error, { depth: 20 }) + JSON.stringify(error), /secret/);
    assert.ok(error.code);
  }
});

both('an option of another type is refused', async ({ open, state }) => {
  const items = await open(['id']);
  for (const call of [
    items.query(S('id').eq('1'), { descending: 'false' }).page(),
    items.scan({ whole: 1 }).page(),
    items.scan({ unitsPerSecond: '5' }).page(),
    items.get(key, { consistentRead: 'false' }),
    items.get(key, { signal: new AbortController() }),
    items.update(key, bump, { createParents: 'no' }),
    items.put(key, { returnValues: 'UPDATED_OLD' }),
    items.modify(key, () => {}, { attempts: 0 }),
    items.batchGet([key], { concurrency: '2' }),
  ]) {
    await rejected('invalid-value', call);
  }
  refused('invalid-value', () => table(client, 'items', { numbers: 'round' }));
  refused('invalid-value', () => timestamps('a', 'b', { now: Date.now() }));
  assert.deepEqual(state.sent, []);
});

both('no call of a table drops an argument', async ({ open, state }) => {
  const items = await open(['id']);
  const guard = S('id').exists();
  const results = items.scan();
  const calls = (owner, all) =>
    Object.entries(all).map(
      ([name, args]) =>
        async () =>
          owner[name](...args, guard),
    );
  const writes = {
    put: [key, {}],
    update: [key, bump, {}],
    delete: [key, {}],
    save: [track(key), {}],
    get: [key, {}],
  };
  for (const call of [
    ...calls(items, {
      ...writes,
      create: [key, {}],
      patch: [key, {}, {}],
      modify: [key, () => {}, {}],
      keyOf: [key],
    }),
    ...calls(items, {
      batchGet: [[], {}],
      batchWrite: [{}, {}],
      fromStream: [{}],
      index: ['i', 'a', 'b', {}],
      codec: [{}],
    }),
    ...calls(items.tx, { ...writes, create: [key], check: [key, guard] }),
    ...calls(results, { page: [], toArray: [], count: [], cursorAt: [key] }),
    ...calls(table(client, 'items'), { key: ['a', 'b'], convert: [{}] }),
    ...calls(
      { table, transactGet, transactWrite },
      { table: [client, 'items', {}], transactGet: [[], {}], transactWrite: [[], {}] },
    ),
    ...calls(
      { versioned, validated, timestamps },
      { versioned: ['v'], validated: [z.any()], timestamps: ['a', 'b', {}] },
    ),
    () => results.pages(guard).next(),
    () => items.scan({}, guard).page(),
    () => items.query(S('id').eq('1'), {}, guard).page(),
  ]) {
    assert.match((await rejected('invalid-operand', call())).message, /extra argument/);
  }
  assert.deepEqual(state.sent, []);
});

test.run();
