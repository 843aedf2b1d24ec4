// A transaction starts over when only the library's own read was stale.
import assert from 'node:assert/strict';
import { N, remove, track } from 'dynamodb-xspec';
import { table, transactWrite, validated, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { z } from 'zod';
import { client, createTable } from '../../support/dynamo.js';
import { times } from '../../support/expect.js';
import { eagerRetries, faults, startProxy } from '../../support/proxy.js';

const name = await createTable(['id']);
const direct = table(client, name).key('id');
const proxy = await startProxy();
const schema = validated(z.looseObject({ n: z.number() }));
const open = (options, attempts = 3) =>
  table(proxy.client({ retryStrategy: eagerRetries(attempts) }), name, options)
    .key('id')
    .use(schema);
const [shared, counter] = [{ id: 'shared' }, { id: 'counter' }];
const actionsOn = (items, options) => [
  items.tx.patch(shared, { note: 'x' }, options),
  items.tx.update(counter, N('n').add(1)),
];
const tokens = () => proxy.calls.flatMap(({ input }) => input.ClientRequestToken ?? []);
const count = async () => (await direct.get(counter)).n;

const overtakenBy = (actions) => async (call) => {
  if (call.operation !== 'GetItem') await direct.update(shared, actions);
  return call.apply();
};
const overtaken = overtakenBy(N('n').add(1));
const canceled = (code) => (error) =>
  assert.deepEqual(
    error.reasons?.map((each) => each.code),
    [code, 'None'],
  ) ?? true;

test.before.each(async () => {
  proxy.otherwise = faults.pass;
  await direct.batchWrite({
    put: [
      { ...shared, n: 0, v: 1 },
      { ...counter, n: 0 },
    ],
  });
});
test.after(() => proxy.close());

test('eight writers of one validated item each commit once, with no retry of their own', async () => {
  const items = direct.use(schema);
  await Promise.all(
    times(8, (i) =>
      transactWrite([
        items.tx.patch(shared, { n: i + 1, [`by${i}`]: true }),
        direct.tx.update({ id: `own ${i}` }, N('n').add(1)),
      ]),
    ),
  );
  const counters = await direct.batchGet(times(8, (i) => ({ id: `own ${i}` })));
  assert.deepEqual(
    counters.map(({ n }) => n),
    times(8, () => 1),
  );
  assert.equal(Object.values(await direct.get(shared)).filter((value) => value === true).length, 8);
});

test('each attempt reads anew, and takes a new token', async () => {
  proxy.script(faults.pass, overtaken, faults.pass, overtaken);
  await transactWrite(actionsOn(open()));
  assert.deepEqual(proxy.operations(), times(3, () => ['GetItem', 'TransactWriteItems']).flat());
  assert.deepEqual([new Set(tokens()).size, await count()], [3, 1]);
});

test('it gives up after 20 attempts, as a single write does', async () => {
  proxy.script();
  proxy.otherwise = overtaken;
  const { random } = Math;
  Math.random = () => 0;
  await assert
    .rejects(transactWrite(actionsOn(open())), canceled('version-conflict'))
    .finally(() => Object.assign(Math, { random }));
  assert.deepEqual([tokens().length, await count()], [20, 0]);
});

test("it never starts over for the caller's token, condition, version or tracked item, or an expired item", async () => {
  const locked = open().use(versioned('v'));
  const bumped = overtakenBy([N('n').add(1), N('v').add(1)]);
  for (const [code, fault, send] of [
    ['version-conflict', overtaken, () => transactWrite(actionsOn(open()), { token: crypto.randomUUID() })],
    ['ConditionalCheckFailed', overtaken, () => transactWrite(actionsOn(open({ explain: false })))],
    [
      'ConditionalCheckFailed',
      overtaken,
      () => transactWrite(actionsOn(open(), { condition: N('n').eq(0) })),
    ],
    ['version-conflict', bumped, () => transactWrite(actionsOn(locked, { expectedVersion: 1 }))],
    [
      'version-conflict',
      bumped,
      () =>
        transactWrite([
          locked.tx.save(track({ ...shared, n: 0, v: 1 }).update(N('n').add(1))),
          actionsOn(locked)[1],
        ]),
    ],
    [
      'item-missing',
      overtakenBy(N('ttl').set(1)),
      () => transactWrite(actionsOn(open().expiring('ttl'), { upsert: true })),
    ],
  ]) {
    await direct.put({ ...shared, n: 0, v: 1 });
    proxy.script();
    proxy.otherwise = fault;
    await assert.rejects(send(), canceled(code), `${send}`);
    assert.deepEqual([tokens().length, await count()], [1, 0], `${send}`);
  }
});

test('it does not start over while an attempt is in doubt', async () => {
  proxy.script(faults.pass, faults.reset, overtaken);
  await assert.rejects(transactWrite(actionsOn(open())), { code: 'outcome-unknown' });
  assert.equal(new Set(tokens()).size, 1);
});

test('an error carries the last token, under which the transaction is applied once', async () => {
  for (const [i, lost] of [faults.applyAndReset, faults.reset].entries()) {
    const items = open({}, 1);
    proxy.script(faults.pass, overtaken, faults.pass, lost);
    const { code, token } = await transactWrite(actionsOn(items)).catch((error) => error);
    assert.deepEqual([code, token], ['outcome-unknown', tokens()[1]]);
    await transactWrite(actionsOn(items), { token });
    assert.equal(await count(), i + 1);
  }
});

test('an abort between two attempts gives a token that is still unused', async () => {
  const [items, stop] = [open(), new AbortController()];
  const aborting = table(proxy.client(), name, { onRequest: ({ error }) => error && stop.abort() })
    .key('id')
    .use(schema);
  proxy.script(faults.pass, overtaken);
  const error = await transactWrite(actionsOn(aborting), { signal: stop.signal }).catch((thrown) => thrown);
  assert.deepEqual([error.name, await count()], ['AbortError', 0]);
  await transactWrite(actionsOn(items), { token: error.token });
  assert.equal(await count(), 1);
});

test('a patch too wide to guard its maps starts over when one of them is removed', async () => {
  const maps = (entries) => Object.fromEntries(times(160, (i) => [`m${i}`, entries]));
  const items = table(proxy.client(), name).key('id');
  for (const patch of [
    () => items.patch(shared, maps({ a: 1 })),
    () => transactWrite([items.tx.patch(shared, maps({ a: 1 }))]),
  ]) {
    await direct.put({ ...shared, ...maps({}) });
    proxy.script(faults.pass, overtakenBy(remove('m7')));
    await patch();
    assert.deepEqual(await direct.get(shared), { ...shared, ...maps({ a: 1 }) });
  }
});

test.run();
