// What a write says when its reply is lost. The faults pass through the SDK's own retries.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { UpdateItemCommand } from '@aws-sdk/client-dynamodb';
import { diff, L, N, remove, S, SS, track } from 'dynamodb-xspec';
import { table, timestamps, transactGet, transactWrite, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { newClient } from '../../support/dynamo.js';
import { rejected, times } from '../../support/expect.js';
import { eagerRetries, faults, refusal, startProxy, withClock } from '../../support/proxy.js';
import { testThroughProxy as proxied } from '../../support/tables.js';

const key = { id: '1' };
const debit = N('balance').add(-30);
const { applyAndReset, conflict, fail, pass, reset, throttle } = faults;
const canceled =
  (...codes) =>
  () =>
    refusal('TransactionCanceledException', { CancellationReasons: codes.map((Code) => ({ Code })) });

for (const cacheMiddleware of [false, true]) {
  const how = `${cacheMiddleware ? 'with' : 'without'} cacheMiddleware`;

  proxied(
    `a save whose reply is lost is outcome-unknown, and applied once, ${how}`,
    async ({ proxy, open, direct }) => {
      const requestHandler = { requestTimeout: 500, throwOnRequestTimeout: true };
      const accounts = open({ cacheMiddleware, requestHandler }).use(versioned('v'));
      for (const fault of ['applyAndReset', 'applyAndFail', 'applyAndHang', 'applyAndCutShort']) {
        const account = await direct.put({ ...key, balance: 100, v: 1 });
        proxy.script(faults[fault]);
        const error = await rejected('outcome-unknown', accounts.save(track(account).update(debit)));
        const after = { ...key, balance: 70, v: 2 };
        assert.deepEqual(
          [await direct.get(key), error.item, error.cause.name],
          [after, after, 'ConditionalCheckFailedException'],
          fault,
        );
        assert.match(error.message, /may have been\. Do not repeat it blindly/);
        assert.doesNotMatch(inspect(error, { depth: 9 }), /balance/);
      }
    },
  );

  proxied(
    `a true conflict after a throttled attempt is version-conflict, ${how}`,
    async ({ proxy, tableName }) => {
      const client = proxy.client({ cacheMiddleware });
      const accounts = table(client, tableName).key('id').use(versioned('v'));
      // The application's own command comes first, and so is the one whose chain the SDK keeps.
      const own = () =>
        client.send(new UpdateItemCommand({ TableName: tableName, Key: { id: { S: 'own' } } }));
      await own();
      const stale = await accounts.put({ ...key, balance: 100 });
      proxy.script(applyAndReset);
      await rejected('outcome-unknown', accounts.save(track(stale).update(debit)));
      proxy.script(throttle);
      await rejected('version-conflict', accounts.save(track(stale).update(debit)));
      assert.equal(proxy.calls.length, 2);
      proxy.script(reset);
      assert.equal((await own()).$metadata.attempts, 2);
    },
  );

  proxied(`one call's doubt is not another's, ${how}`, async ({ proxy, open }) => {
    const items = open({ cacheMiddleware, retryStrategy: eagerRetries(3) });
    const seen = new Set();
    proxy.otherwise = (call) => {
      const id = call.input.Item.id.S;
      if (seen.has(id)) return pass(call);
      seen.add(id);
      return id % 2 ? reset(call) : throttle();
    };
    const codes = times(20, (i) =>
      items.put({ id: `${i}` }, { condition: S('id').exists() }).catch(({ code }) => code),
    );
    assert.deepEqual(
      await Promise.all(codes),
      times(20, (i) => (i % 2 ? 'outcome-unknown' : 'condition-failed')),
    );
  });
}

proxied(
  'every guarded write is outcome-unknown after a doubtful attempt',
  async ({ proxy, items, direct }) => {
    const guard = { condition: N('n').eq(1) };
    for (const write of [
      () => items.put({ ...key, n: 2 }, guard),
      () => items.update(key, N('n').add(1), guard),
      () => items.delete(key, guard),
      () => items.create({ id: crypto.randomUUID() }),
    ]) {
      for (const script of [[applyAndReset], [applyAndReset, throttle, throttle], [fail, fail, fail]]) {
        await direct.put({ ...key, n: 1 });
        proxy.script(...script);
        await rejected('outcome-unknown', write());
      }
    }
  },
);

proxied('a middleware that drops what it does not know hides no lost reply', async ({ proxy, tableName }) => {
  for (const cacheMiddleware of [false, true]) {
    const client = proxy.client({ cacheMiddleware });
    client.middlewareStack.add(
      (next) =>
        ({ input }) =>
          next({ input: { ...input } }),
      { step: 'initialize' },
    );
    proxy.script(applyAndReset);
    await rejected(
      'outcome-unknown',
      table(client, tableName)
        .key('id')
        .create({ id: `${cacheMiddleware}` }),
    );
  }
});

proxied('an attempt that never connected raises no doubt', async ({ proxy, tableName, direct }) => {
  const closed = await startProxy();
  await closed.close();
  const client = proxy.client();
  const ports = [closed.endpoint, proxy.endpoint].map((endpoint) => Number(new URL(endpoint).port));
  const reroute = (next) => (args) =>
    next({ ...args, request: Object.assign(args.request, { port: ports.shift() }) });
  client.middlewareStack.add(reroute, { step: 'deserialize' });
  await direct.put(key);
  await rejected(
    'condition-failed',
    table(client, tableName)
      .key('id')
      .put(key, { condition: S('id').notExists() }),
  );
  assert.deepEqual([ports, proxy.calls.length], [[], 1]);
});

proxied('an unguarded write is retried, and its network error passes', async ({ proxy, items, direct }) => {
  proxy.script(applyAndReset);
  assert.deepEqual(await items.update(key, S('name').set('Ada')), { ...key, name: 'Ada' });
  proxy.script(fail, fail, fail);
  await assert.rejects(items.put(key), { name: 'InternalServerError' });
  proxy.script(throttle, throttle, throttle);
  await assert.rejects(items.put(key), { name: 'ProvisionedThroughputExceededException' });
  // Here the SDK's last error would say that nothing was written.
  proxy.script(applyAndReset, throttle, throttle);
  await rejected('outcome-unknown', items.delete(key));
  assert.equal(await direct.get(key), undefined);
});

proxied('the removal of a list element is not repeated', async ({ proxy, items, direct }) => {
  const before = { ...key, l: ['a', 'b', 'c'] };
  const after = { ...key, l: ['b', 'c'] };
  for (const [condition, updates] of [
    [undefined, 1],
    [S('id').exists(), 1],
    [L('l').size().gt(1), 1],
    [S('l[2]').eq('c'), 1],
    [S('l[0]').eq('a'), 2],
    [L('l').size().eq(3), 2],
  ]) {
    await direct.put(before);
    proxy.script(applyAndReset);
    const { item } = await rejected('outcome-unknown', items.update(key, diff(before, after), { condition }));
    assert.deepEqual([await direct.get(key), item], [after, condition && after]);
    assert.equal(proxy.operations().filter((name) => name === 'UpdateItem').length, updates);
  }
  await direct.put(before);
  proxy.script(applyAndReset);
  const leased = items.use({ beforeWrite: (write) => ({ ...write, lock: S('lease').notExists() }) });
  assert.deepEqual((await rejected('outcome-unknown', leased.update(key, remove('l[0]')))).item, after);
  await direct.put({ ...key, l: [new Set(['x']), new Set(['x'])] });
  proxy.script(applyAndReset);
  await rejected('outcome-unknown', items.update(key, SS('l[0]').delete('x')));
  proxy.script(throttle);
  assert.deepEqual((await items.update(key, remove('l[0]'))).l, []);
});

proxied(
  'a transaction in doubt hands over the token that finishes it once',
  async ({ proxy, items, direct }) => {
    let clock = 0;
    const stamped = items.use(timestamps('created', 'updated', { now: () => ++clock }));
    const pay = (token) => transactWrite([stamped.tx.update(key, debit)], { token });
    for (const script of [
      [applyAndReset, reset, fail],
      [applyAndReset, throttle, throttle],
      [fail, fail, fail],
      [applyAndReset, ...times(5, () => canceled('TransactionConflict'))],
    ]) {
      await direct.put({ ...key, balance: 100 });
      proxy.script(...script);
      await pay((await rejected('outcome-unknown', pay())).token);
      assert.equal((await direct.get(key)).balance, 70);
    }
    proxy.script(applyAndReset);
    await pay();
    assert.equal((await direct.get(key)).balance, 40);
    proxy.script(applyAndReset);
    await rejected('transaction-canceled', transactWrite([items.tx.check(key, S('id').notExists())]));
  },
);

proxied('a transaction in progress is waited out for ten seconds', async ({ proxy, items, direct }) => {
  const inProgress = () => refusal('TransactionInProgressException');
  proxy.script(applyAndReset, ...times(10, () => inProgress));
  await transactWrite([items.tx.update(key, debit)]);
  assert.equal((await direct.get(key)).balance, -30);
  proxy.otherwise = inProgress;
  const started = performance.now();
  assert.equal(
    (await rejected('outcome-unknown', transactWrite([items.tx.delete(key)], { token: 'mine' }))).token,
    'mine',
  );
  assert.ok(performance.now() - started >= 10_000);
});

proxied('a conflict is retried a few times, and then its error stands', async ({ proxy, items }) => {
  const replicated = () => refusal('ReplicatedWriteConflictException');
  for (const [call, fault] of [
    [() => items.put(key), conflict],
    [
      () =>
        items.update(key, remove('l[0]')).catch((error) => assert.equal(error.name, 'ValidationException')),
      conflict,
    ],
    [() => items.delete(key), replicated],
    [() => items.batchWrite({ put: [key] }), replicated],
    [() => transactWrite([items.tx.put(key)]), canceled('ThrottlingError')],
    [() => transactGet([items.tx.get(key)]), canceled('TransactionConflict')],
  ]) {
    proxy.script(fault, fault, fault);
    await call();
    assert.equal(proxy.calls.length, 4);
  }
  proxy.script(canceled('TransactionConflict', 'ConditionalCheckFailed'));
  await rejected('transaction-canceled', transactWrite([items.tx.put(key), items.tx.put({ id: '2' })]));
  assert.equal(proxy.calls.length, 1);
  proxy.otherwise = conflict;
  await assert.rejects(items.put(key), { name: 'TransactionConflictException' });
});

proxied('a transaction over two accounts is refused', async ({ tableName }) => {
  const of = (accountId, id) => {
    const credentials = { accessKeyId: 'dummy', secretAccessKey: 'dummy', accountId };
    return table(newClient({ credentials }), tableName).key('id').tx.put({ id });
  };
  await rejected('invalid-operand', transactWrite([of('111111111111', 'a'), of('222222222222', 'b')]));
  await transactWrite([of('111111111111', 'a'), of('111111111111', 'b'), of(undefined, 'c')]);
});

proxied(
  'an update that only removes, answered as the service does, gives the key',
  async ({ proxy, items }) => {
    proxy.script(() => ({ status: 200, body: {} }));
    assert.deepEqual(await items.update(key, remove('a')), key);
  },
);

proxied(
  'a transaction that met a conflict beside a wrong presumption is tried again',
  async ({ proxy, items }) => {
    const ranked = items.compose({ g: '{status}' });
    await items.put({ id: 'a' });
    proxy.script(async (call) => {
      const reply = await call.apply();
      reply.body.CancellationReasons[1] = { Code: 'TransactionConflict' };
      return reply;
    });
    await transactWrite([
      ranked.tx.update({ id: 'a' }, S('status').setIfNotExists('open')),
      items.tx.put({ id: 'b' }),
    ]);
    assert.deepEqual(await items.batchGet([{ id: 'a' }, { id: 'b' }]), [
      { id: 'a', status: 'open', g: 'open' },
      { id: 'b' },
    ]);
  },
);

proxied(
  "a token that grows too old between two attempts gives the SDK's error as the cause",
  ({ proxy, open }) =>
    withClock(async (advance) => {
      proxy.script(() => faults.fail());
      const retryStrategy = eagerRetries(3);
      const refresh = retryStrategy.refreshRetryTokenForRetry;
      retryStrategy.refreshRetryTokenForRetry = (...all) => advance(10) ?? refresh(...all);
      const late = open({ retryStrategy });
      const error = await rejected('outcome-unknown', transactWrite([late.tx.put({ id: 'a' })]));
      assert.deepEqual([error.cause.name, proxy.calls.length], ['InternalServerError', 1]);
    }),
);

test.run();
