// A loopback proxy between the real SDK and DynamoDB Local, for the faults that Local never has.
import { once } from 'node:events';
import { Agent, createServer, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { newClient } from './dynamo.js';

const TOKEN_LIFE_MS = 10 * 60_000;
const upstream = new Agent({ keepAlive: true });

function forward(headers, body) {
  const target = { host: '127.0.0.1', port: process.env.XSPEC_LOCAL_PORT, method: 'POST', agent: upstream };
  const sized = { ...headers, 'content-length': Buffer.byteLength(body) };
  return new Promise((resolve, reject) => {
    const answer = async (reply) =>
      resolve({ status: reply.statusCode, body: JSON.parse(await text(reply)) });
    request({ ...target, headers: sized }, answer)
      .on('error', reject)
      .end(body);
  });
}

export const refusal = (name, fields = {}, status = 400) => ({
  status,
  body: { __type: `com.amazonaws.dynamodb.v20120810#${name}`, message: name, ...fields },
});

/** Each takes a call, and resolves to its reply. `call.apply(input?)` hands it to Local. */
export const faults = {
  pass: (call) => call.apply(),
  throttle: () => refusal('ProvisionedThroughputExceededException'),
  conflict: () => refusal('TransactionConflictException'),
  fail: () => refusal('InternalServerError', {}, 500),
  reset: (call) => call.reset(),
  hang: () => new Promise(() => {}),
  applyAndReset: (call) => call.apply().then(call.reset),
  applyAndFail: (call) => call.apply().then(faults.fail),
  applyAndHang: (call) => call.apply().then(faults.hang),
  applyAndCutShort: async (call) => ({ ...(await call.apply()), cutShort: true }),
  /** Loses the connection, and hands the request to Local only once the next one has been answered, and `meanwhile` has run. */
  arriveLate:
    (meanwhile = async () => {}) =>
    (call) => {
      call.afterNext(() => meanwhile().then(() => call.apply()));
      call.reset();
    },
  /** Does only the first `count` entries of a batch, and returns the others as unprocessed. */
  inPart: (count) => async (call) => {
    const [[name, entries]] = Object.entries(call.input.RequestItems);
    const all = entries.Keys ?? entries;
    const shaped = (part) =>
      part.length ? { [name]: entries.Keys ? { ...entries, Keys: part } : part } : {};
    const { body } = count
      ? await call.apply({ ...call.input, RequestItems: shaped(all.slice(0, count)) })
      : {};
    return {
      status: 200,
      body: { ...body, [entries.Keys ? 'UnprocessedKeys' : 'UnprocessedItems']: shaped(all.slice(count)) },
    };
  },
};

/** Runs `run` with a clock that it can put forward, for the library and the proxy alike. */
export async function withClock(run) {
  const { now } = Date;
  let ahead = 0;
  Date.now = () => now() + ahead;
  try {
    return await run((minutes) => {
      ahead += minutes * 60_000;
    });
  } finally {
    Date.now = now;
  }
}

/** The SDK's own rules for what it retries, without its waits and its quota. */
export function eagerRetries(maxAttempts) {
  const token = (count) => ({ getRetryCount: () => count, getRetryDelay: () => 0 });
  return {
    acquireInitialRetryToken: async () => token(0),
    async refreshRetryTokenForRetry(last, { errorType }) {
      const count = last.getRetryCount() + 1;
      if (count >= maxAttempts || !['THROTTLING', 'TRANSIENT'].includes(errorType))
        throw new Error('No retry');
      return token(count);
    },
    recordSuccess() {},
  };
}

/**
 * `proxy.script(...faults)` answers the next requests, one each. After them `proxy.otherwise` does.
 * `proxy.calls` holds every request since the last script.
 */
export async function startProxy() {
  let queue = [];
  const late = [];
  /** Late requests on their way. A reset reaches the client before they have arrived. */
  let arriving = Promise.resolve();
  const tokens = new Map();
  /** Local forgets a token by its own clock, so one that is too old by the time of its request is passed on as another. */
  function withLiveToken(input, signedAt) {
    const token = input.ClientRequestToken;
    if (!token) return input;
    const now = Date.parse(signedAt.replace(/(....)(..)(..T..)(..)/, '$1-$2-$3:$4:'));
    if (!(tokens.get(token)?.until > now)) {
      tokens.set(token, {
        sent: tokens.has(token) ? crypto.randomUUID() : token,
        until: now + TOKEN_LIFE_MS,
      });
    }
    return { ...input, ClientRequestToken: tokens.get(token).sent };
  }
  function deliverAfter(answering, due) {
    const delivering = Promise.resolve(answering).then(async () => {
      for (const deliver of due) await deliver();
    });
    arriving = Promise.all([arriving, delivering]);
    return delivering;
  }
  const server = createServer(async (incoming, outgoing) => {
    const body = await text(incoming).catch(() => undefined);
    if (body === undefined) return;
    const call = {
      operation: incoming.headers['x-amz-target'].split('.')[1],
      input: JSON.parse(body),
      bytes: Buffer.byteLength(body),
      apply: (input) =>
        forward(
          incoming.headers,
          input || call.input.ClientRequestToken
            ? JSON.stringify(withLiveToken(input ?? call.input, incoming.headers['x-amz-date']))
            : body,
        ),
      afterNext: (deliver) => late.push(deliver),
      reset: () => void incoming.socket.resetAndDestroy(),
    };
    proxy.calls.push(call);
    const due = late.splice(0);
    const answering = (queue.shift() ?? proxy.otherwise)(call);
    const delivering = due.length ? deliverAfter(answering, due) : undefined;
    const reply = await answering;
    await delivering;
    if (!reply) return;
    const json = JSON.stringify(reply.body);
    // The SDK would set its clock by it.
    outgoing.sendDate = false;
    outgoing.writeHead(reply.status, {
      'content-type': 'application/x-amz-json-1.0',
      'content-length': Buffer.byteLength(json),
    });
    const interrupt = reply.cutShort ? call.reset : reply.afterFirstByte;
    if (interrupt) outgoing.write(json.slice(0, 1), () => setTimeout(interrupt, 20));
    else outgoing.end(json);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  server.unref();
  // An idle connection that the proxy closed would be a fault that no test asked for.
  server.keepAliveTimeout = 0;
  const proxy = {
    calls: [],
    otherwise: faults.pass,
    endpoint: `http://127.0.0.1:${server.address().port}`,
    client: (config = {}) => newClient({ endpoint: proxy.endpoint, ...config }),
    script(...next) {
      queue = next;
      proxy.calls = [];
    },
    /** Delivers the late requests that no other has followed, and waits until all have arrived. */
    flush: () => Promise.all([arriving, ...late.splice(0).map((deliver) => deliver())]),
    operations: () => proxy.calls.map(({ operation }) => operation),
    async close() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
  return proxy;
}
