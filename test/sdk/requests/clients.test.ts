// A write in doubt is reported alike, however the client is set up, and whether or not the SDK retries.
import assert from 'node:assert/strict';
import { getEventListeners, once } from 'node:events';
import { createServer } from 'node:net';
import { GetItemCommand } from '@aws-sdk/client-dynamodb';
import { N, remove, S } from 'dynamodb-xspec';
import { table, transactGet, transactWrite, versioned } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { CLIENTS, resending } from '../../support/clients.js';
import { newClient } from '../../support/dynamo.js';
import { rejected, times } from '../../support/expect.js';
import { eagerRetries, faults, startProxy } from '../../support/proxy.js';
import { named, testThroughProxy as proxied } from '../../support/tables.js';

const key = { id: '1' };
const before = { ...key, l: ['a', 'b'], m: { n: 0 }, current: 'k1' };
const { applyAndReset, throttle } = faults;
const debit = N('balance').add(-30);

/** Loses the reply to the first write, with no SDK behind it. */
function mocked(proxy) {
  const real = newClient();
  return {
    config: {},
    async send({ input, constructor: { name } }) {
      proxy.calls.push({ operation: name.replace('Command', '') });
      const reply = await real.send(new (await import('@aws-sdk/client-dynamodb'))[name](input));
      if (name === GetItemCommand.name) return reply;
      throw Object.assign(new Error('read ECONNRESET'), { code: 'ECONNRESET' });
    },
  };
}

for (const [how, open] of Object.entries({ ...CLIENTS, 'a mock': mocked })) {
  proxied(
    `a write that must not be repeated is sent once, and is outcome-unknown, with ${how}`,
    async ({ proxy, tableName, direct }) => {
      const items = table(open(proxy), tableName).key('id');
      const condition = S('id').exists();
      for (const [write, isGuarded] of [
        [() => items.update(key, remove('l[0]')), false],
        [() => items.update(key, N('m.n').add(1), { createParents: true }), true],
        [() => items.patch(key, { m: { n: 1 } }), true],
        [() => items.update(key, [S('previous').set(S('current')), S('current').set('k2')]), false],
        [() => items.update(key, S('current').set('k2'), { returnValues: 'UPDATED_OLD' }), false],
        [() => items.put({ ...key, n: 1 }, { returnValues: 'ALL_OLD', condition }), true],
      ]) {
        await direct.put(before);
        proxy.script(applyAndReset);
        const { item, cause } = await rejected('outcome-unknown', write());
        const after = await direct.get(key);
        assert.notDeepEqual(after, before);
        assert.deepEqual(
          [proxy.operations().filter((name) => name !== 'GetItem').length, item],
          [1, isGuarded ? after : undefined],
          `${write}`,
        );
        assert.match(cause.message, /ECONNRESET|hang up|fetch failed/);
      }
    },
  );
}

test("a mock's own refusals and errors raise no doubt", async () => {
  const failing = (error) => table({ config: {}, send: () => Promise.reject(error) }, 'items').key('id');
  await rejected('item-missing', failing(named('ConditionalCheckFailedException')).patch(key, { n: 1 }));
  await assert.rejects(failing(new RangeError()).patch(key, { n: 1 }), RangeError);
});

proxied('a version lets a write that asks for old values be sent again', async ({ proxy, items, direct }) => {
  const stored = await direct.put({ ...key, v: 1 });
  proxy.script(faults.reset);
  assert.deepEqual(await items.use(versioned('v')).put(stored, { returnValues: 'ALL_OLD' }), stored);
});

proxied(
  "a wrapper may send a throttled command again, and tracers see the network's error",
  async ({ proxy, tableName, direct }) => {
    const client = proxy.client({ retryStrategy: eagerRetries(2) });
    const traced = [];
    const trace = (next) => (args) =>
      next(args).catch((error) => traced.push(error.code ?? error.name) && Promise.reject(error));
    client.middlewareStack.add(trace, { step: 'build' });
    const items = table(resending(client), tableName).key('id');
    await direct.put(key);
    proxy.script(throttle, throttle);
    assert.equal((await items.patch(key, { n: 1 })).n, 1);
    traced.length = 0;
    proxy.script(applyAndReset);
    await rejected('outcome-unknown', items.patch(key, { n: 2 }));
    assert.deepEqual(traced, ['ECONNRESET', 'ECONNRESET']);
  },
);

test('a fault before the request could leave raises no doubt', async () => {
  const system = (code, syscall) => Object.assign(new Error(`${syscall} ${code}`), { code, syscall });
  const timeouts = Object.assign(new AggregateError(times(2, () => system('ETIMEDOUT', 'connect'))), {
    code: 'ETIMEDOUT',
  });
  const certificate = Object.assign(new Error('self-signed certificate'), {
    code: 'DEPTH_ZERO_SELF_SIGNED_CERT',
  });
  for (const error of [
    timeouts,
    system('EMFILE', 'getaddrinfo'),
    certificate,
    new TypeError('fetch failed', { cause: timeouts }),
  ]) {
    const client = newClient({
      retryStrategy: eagerRetries(2),
      requestHandler: { handle: () => Promise.reject(error) },
    });
    await assert.rejects(table(client, 'items').key('id').patch(key, { n: 1 }), (thrown) => thrown === error);
  }
  // A handshake that is cut off, and one that is answered without TLS.
  for (const answer of [
    (socket) => socket.end(),
    (socket) => socket.end('HTTP/1.1 400 Bad Request\r\n\r\n'),
  ]) {
    const server = createServer((socket) => socket.once('data', () => answer(socket)).on('error', () => {}));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const client = newClient({
      retryStrategy: eagerRetries(2),
      endpoint: `https://127.0.0.1:${server.address().port}`,
    });
    await assert.rejects(table(client, 'items').key('id').patch(key, { n: 1 }), { message: /TLS|SSL/ });
    server.close();
  }
});

proxied(
  'a token that an error handed out starts in doubt, in any process',
  async ({ proxy, items, tableName, direct }) => {
    const closed = await startProxy();
    await closed.close();
    const unreachable = table(closed.client({ retryStrategy: eagerRetries(2) }), tableName).key('id');
    for (const own of [undefined, 'my own token']) {
      await direct.put({ ...key, balance: 100 });
      proxy.script(applyAndReset, ...times(5, () => throttle));
      const { token } = await rejected(
        'outcome-unknown',
        transactWrite([items.tx.update(key, debit)], { token: own }),
      );
      for (const through of [items, unreachable]) {
        assert.equal(
          (await rejected('outcome-unknown', transactWrite([through.tx.update(key, debit)], { token })))
            .token,
          token,
        );
      }
      // Another process has never seen the token, and may fail as it reads.
      const unseen = `${token.slice(0, -4)}0000`;
      const elsewhere = transactWrite([unreachable.tx.patch(key, { m: { n: 1 } })], { token: unseen });
      await assert.rejects(elsewhere, { code: own ? 'ECONNREFUSED' : 'outcome-unknown' });
      await transactWrite([items.tx.update(key, debit)], { token });
      assert.equal((await direct.get(key)).balance, 70);
    }
  },
);

proxied('a transaction that is cut short hands over its token', async ({ proxy, items, direct }) => {
  await direct.put({ ...key, balance: 100 });
  const control = new AbortController();
  proxy.script((call) => call.apply().then(() => control.abort()), throttle, throttle, throttle);
  const actions = [items.tx.update(key, debit)];
  const { name, token } = await transactWrite(actions, { signal: control.signal }).catch((error) => error);
  await rejected('outcome-unknown', transactWrite(actions, { token }));
  await transactWrite(actions, { token });
  assert.deepEqual([name, (await direct.get(key)).balance], ['AbortError', 70]);
});

proxied('an abort settles a call that waits for credentials', async ({ items, tableName }) => {
  const waiting = table(newClient({ credentials: () => new Promise(() => {}) }), tableName).key('id');
  for (const call of [
    (options) => transactWrite([items.tx.put(key), waiting.tx.put({ id: '2' })], options),
    (options) => transactGet([items.tx.get(key), waiting.tx.get({ id: '2' })], options),
    (options) => waiting.put(key, options),
  ]) {
    await assert.rejects(call({ signal: AbortSignal.timeout(20) }), { name: 'AbortError' });
  }
});

proxied('no call leaves a listener on its signal', async ({ items }) => {
  const signal = AbortSignal.any([new AbortController().signal]);
  await items.batchWrite({ put: new Set([key]) }, { signal, unitsPerSecond: 100 });
  await items.batchGet([key], { signal });
  await items.query(key, { signal }).toArray();
  await items.scan({ signal, segments: 3 }).first();
  await new Promise(setImmediate);
  assert.deepEqual(getEventListeners(signal, 'abort'), []);
});

proxied(
  'a projection that matches nothing is an empty item, as the service answers it',
  async ({ proxy, items }) => {
    await items.put(key);
    proxy.script(async (call) => {
      const { status, body } = await call.apply();
      return {
        status,
        body: { Responses: body.Responses.map((each) => (Object.keys(each?.Item ?? {}).length ? each : {})) },
      };
    });
    const options = { projection: ['absent'] };
    assert.deepEqual(await transactGet([items.tx.get(key, options), items.tx.get({ id: '2' }, options)]), [
      {},
      undefined,
    ]);
  },
);

test.run();
