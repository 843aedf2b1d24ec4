// Once an attempt may have been applied, nothing is sent that DynamoDB would take for a new request.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Agent } from 'node:https';
import { connect, createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { N, S } from 'dynamodb-xspec';
import { table, transactWrite } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { newClient } from '../../support/dynamo.js';
import { rejected } from '../../support/expect.js';
import { faults, withClock } from '../../support/proxy.js';
import { testThroughProxy as proxied } from '../../support/tables.js';

const key = { id: '1' };
const count = N('n').add(1);
const { applyAndReset, arriveLate, throttle } = faults;

proxied(
  'a transaction whose first attempt arrives after its resend was canceled counts once',
  async ({ proxy, items, direct }) => {
    const ranked = items.derive('rank', ['status'], ({ status }) => status);
    const writes = [
      // The table presumes that the item has a status, and would start over when it finds none.
      () => ranked.tx.update(key, [count, S('status').setIfNotExists('open')]),
      () => items.tx.update(key, count, { condition: S('status').exists() }),
    ];
    for (const write of writes) {
      await direct.put({ ...key, n: 0 });
      proxy.script(arriveLate(() => direct.patch(key, { status: 'new', rank: 'new' })));
      const { token, cause } = await rejected('outcome-unknown', transactWrite([write()]));
      assert.deepEqual(
        proxy.calls.map(({ input }) => input.ClientRequestToken),
        [token, token],
      );
      assert.deepEqual([cause.name, (await direct.get(key)).n], ['TransactionCanceledException', 1]);
    }
  },
);

proxied('a token tells any process that it is too old to be sent', ({ proxy, items, direct }) =>
  withClock(async (advance) => {
    const send = (token) =>
      transactWrite(
        [items.tx.update(key, count), items.tx.patch({ id: '2' }, { m: { a: 1 } }, { upsert: true })],
        { token },
      );
    proxy.script(faults.pass, applyAndReset, throttle, throttle);
    const { token } = await rejected('outcome-unknown', send(undefined));
    advance(9.5);
    await send(token);
    advance(1);
    proxy.script();
    for (const each of [token, `${token.slice(0, -4)}0000`])
      assert.equal((await rejected('outcome-unknown', send(each))).token, each);
    assert.deepEqual([proxy.calls, (await direct.get(key)).n], [[], 1]);
  }),
);

proxied(
  'a call that stalls for ten minutes does not send its transaction again',
  ({ proxy, items, direct }) =>
    withClock(async (advance) => {
      for (const token of [undefined, crypto.randomUUID()]) {
        await direct.delete(key);
        proxy.script((call) =>
          call
            .apply()
            .then(() => advance(10.5))
            .then(call.reset),
        );
        await rejected('outcome-unknown', transactWrite([items.tx.update(key, count)], { token }));
        assert.deepEqual([proxy.calls.length, (await direct.get(key)).n], [1, 1]);
      }
    }),
);

proxied('the token of a caller, or of an earlier release, is sent whatever its age', ({ items, direct }) =>
  withClock(async (advance) => {
    for (const token of [crypto.randomUUID(), `0d0ab7ed${crypto.randomUUID().slice(8)}`]) {
      await direct.delete(key);
      for (const minutes of [9, 2, 0])
        await transactWrite([items.tx.update(key, count)], { token }).then(() => advance(minutes));
      assert.equal((await direct.get(key)).n, 2);
    }
  }),
);

proxied(
  'a token that is used again after a cancellation revives no item that has expired since',
  async ({ items, direct }) => {
    let seconds = 0;
    const expiring = items.expiring('ttl', { now: () => new Date(seconds * 1000) });
    for (const patch of [{ ttl: 900 }, { ttl: 900, m: { a: 1 } }]) {
      const [token, gate] = [crypto.randomUUID(), { id: crypto.randomUUID() }];
      const actions = [expiring.tx.patch(key, patch), items.tx.check(gate, S('id').exists())];
      seconds = 0;
      await direct.put({ ...key, ttl: 100 });
      await rejected('transaction-canceled', transactWrite(actions, { token }));
      await direct.put(gate);
      seconds = 100;
      await assert.rejects(
        transactWrite(actions, { token }),
        ({ code, name }) =>
          code === 'transaction-canceled' || name === 'IdempotentParameterMismatchException',
      );
      assert.deepEqual(await direct.get(key), { ...key, ttl: 100 });
    }
  },
);

test('a TLS connection that breaks after the request has left is outcome-unknown', async () => {
  // A shared key spares the test a certificate.
  const [psk, ciphers] = [Buffer.alloc(16, 1), 'PSK+HIGH'];
  const sockets = [];
  const server = createTlsServer({ ciphers, maxVersion: 'TLSv1.2', pskCallback: () => psk }, (socket) =>
    socket.on('error', () => {}).once('data', () => sockets.at(-1).end('HTTP/1.1 502 Bad Gateway\r\n\r\n')),
  );
  const tunnel = createServer((socket) => {
    sockets.push(socket);
    const inner = connect(server.address().port, '127.0.0.1').on('error', () => {});
    socket
      .on('error', () => {})
      .pipe(inner)
      .pipe(socket);
  });
  for (const each of [server, tunnel]) await once(each.listen(0, '127.0.0.1'), 'listening');
  const httpsAgent = new Agent({
    ciphers,
    pskCallback: () => ({ psk, identity: 'test' }),
    checkServerIdentity: () => undefined,
  });
  const client = newClient({
    endpoint: `https://127.0.0.1:${tunnel.address().port}`,
    requestHandler: { httpsAgent },
    maxAttempts: 1,
  });
  const items = table(client, 'items', { explain: false }).key('id');
  try {
    assert.equal(
      (await rejected('outcome-unknown', items.patch(key, { n: 1 }))).cause.code,
      'ERR_SSL_WRONG_VERSION_NUMBER',
    );
    assert.ok((await rejected('outcome-unknown', transactWrite([items.tx.update(key, count)]))).token);
  } finally {
    for (const each of [server, tunnel]) each.close();
  }
});

proxied("resends that are withheld leave the client's retry quota alone", async ({ proxy, open, direct }) => {
  const items = open({});
  await direct.put(key);
  for (let i = 0; i < 110; i++) {
    proxy.script(faults.reset, () => ({ status: 400, body: {} }));
    await rejected('outcome-unknown', items.patch(key, { n: 1 }));
  }
  proxy.script(faults.reset);
  assert.deepEqual(await items.get(key), key);
});

test('an error in finding credentials raises no doubt, whatever it looks like', async () => {
  for (const fields of [
    { $metadata: { attempts: 3, httpStatusCode: 503 }, $fault: 'server' },
    { code: 'ECONNRESET' },
  ]) {
    const error = Object.assign(new Error('STS failed'), fields);
    const items = table(newClient({ credentials: () => Promise.reject(error) }), 'items').key('id');
    for (const write of [() => items.patch(key, { n: 1 }), () => transactWrite([items.tx.put(key)])]) {
      await assert.rejects(write(), (thrown) => thrown === error);
    }
  }
});

test.run();
