// Batches and pages under faults, and what they cost.
import assert from 'node:assert/strict';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { N, S } from 'dynamodb-xspec';
import { table } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { client, createTable } from '../../support/dynamo.js';
import { rejected, times } from '../../support/expect.js';
import { faults } from '../../support/proxy.js';
import { fixture, testThroughProxy as proxied } from '../../support/tables.js';

const rows = (count, more = {}) => times(count, (i) => ({ id: `${i}`, ...more }));
const accept = () => ({ status: 200, body: {} });
const org = S('org').eq('o');

proxied('a batch stays under 16 MB as sent', async ({ proxy, items }) => {
  proxy.otherwise = accept;
  for (const [big, requests] of [
    [times(70_000, (i) => (i % 9) + 1), 3],
    ['\u0001'.repeat(400_000), 5],
    ['名'.repeat(130_000), 1],
    [new Uint8Array(400_000), 1],
  ]) {
    proxy.script();
    await items.batchWrite({ put: rows(25, { big }) });
    assert.ok(proxy.calls.every(({ bytes }) => bytes < 16_000_000));
    assert.deepEqual(
      [proxy.calls.length, proxy.calls.flatMap(({ input }) => Object.values(input.RequestItems)[0]).length],
      [requests, 25],
    );
  }
});

proxied('the delay does not grow while a batch makes progress', async ({ proxy, items, direct }) => {
  await direct.batchWrite({ put: rows(100) });
  proxy.otherwise = faults.inPart(3);
  const [{ random }, delays] = [Math, []];
  const { setTimeout: realTimeout } = globalThis;
  // With this in place of chance, a backoff is told from the SDK's timers by its fraction.
  Math.random = () => 0.4995;
  globalThis.setTimeout = (run, ms, ...rest) => {
    if (ms % 1) delays.push(ms);
    return realTimeout(run, ms, ...rest);
  };
  try {
    assert.deepEqual(await items.batchGet(rows(100)), rows(100));
    await items.batchWrite({ delete: rows(25) });
  } finally {
    Math.random = random;
    globalThis.setTimeout = realTimeout;
  }
  assert.deepEqual([delays.length, new Set(delays).size, delays[0] < 20], [33 + 8, 1, true]);
});

proxied('a batch settles after an abort, though its request hangs', async ({ proxy, items }) => {
  const control = new AbortController();
  proxy.script(faults.pass);
  proxy.otherwise = () => faults.hang(control.abort());
  const error = await rejected(
    'batch-incomplete',
    items.batchWrite({ put: rows(60) }, { signal: control.signal, concurrency: 1 }),
  );
  assert.deepEqual([error.unprocessed.put, error.cause.name], [rows(60).slice(25), 'AbortError']);
  await assert.rejects(items.batchGet(rows(3), { signal: AbortSignal.timeout(100) }), {
    name: 'TimeoutError',
  });
});

proxied('what a paused stream has given is sent without waiting for more', async ({ items, direct }) => {
  async function* source() {
    yield* rows(3);
    while ((await direct.scan().count()) < 3) await sleep(20);
    yield { id: '0', last: true };
  }
  await items.batchWrite({ put: source() });
  assert.deepEqual(await direct.get({ id: '0' }), { id: '0', last: true });
});

test('a mock that gives no counts is read to its end', async () => {
  const pages = times(3, (i) => ({
    Items: [{ id: { S: `${i}` } }],
    ...(i < 2 && { LastEvaluatedKey: { id: { S: `${i}` } } }),
  }));
  const items = table({ config: {}, send: async () => pages.shift() }, 'items').key('id');
  assert.deepEqual(await items.scan().toArray(), rows(3));
});

test('timers run while a large array is checked', async () => {
  let ticks = 0;
  let ticksBeforeSending: number | undefined;
  const timer = setInterval(() => ticks++, 1);
  const send = async () => {
    ticksBeforeSending ??= ticks;
    return {};
  };
  await table({ config: {}, send }, 'items')
    .key('id')
    .batchWrite({ put: rows(100_000) });
  clearInterval(timer);
  assert.ok(ticksBeforeSending >= 2);
});

test('a long batch ends under fake timers that leave performance alone', async () => {
  const [{ setTimeout, setImmediate }, { now }] = [globalThis, performance];
  let [clock, written] = [0, 0];
  const send = async ({ input }) => {
    written += input.RequestItems.items.length ?? 0;
    return {};
  };
  const items = table({ config: {}, send }, 'items').key('id');
  Object.assign(globalThis, { setTimeout: () => 0, setImmediate: () => 0 });
  // A slow machine.
  performance.now = () => (clock += 30);
  try {
    await items.batchWrite({ put: rows(500), delete: new Set(rows(100)) });
    assert.deepEqual([written, (await items.batchGet(rows(500))).length], [600, 500]);
  } finally {
    Object.assign(globalThis, { setTimeout, setImmediate });
    performance.now = now;
  }
});

proxied('half a surrogate pair in a key gives a result or a coded error', async ({ proxy, items }) => {
  const key = { id: 'cut \ud83d' };
  await items.put(key);
  const outcome = await items.batchGet([key]).then(
    ([item]) => item.id.slice(0, 3),
    ({ code }) => code,
  );
  assert.ok(['cut', 'invalid-key'].includes(outcome), outcome);
  const respelt = [{ PutRequest: { Item: { id: { S: 'cut ?' } } } }];
  proxy.script(() => ({ status: 200, body: { UnprocessedItems: { items: respelt } } }));
  const error = await rejected('batch-incomplete', items.batchWrite({ put: [key] }));
  assert.deepEqual([error.cause.code, error.unprocessed.put], ['invalid-key', [key]]);
});

test('concurrency bounds the requests of a scan and of both batches, and many raise no warning', async () => {
  const { open, state } = fixture('low-level client');
  const items = await open(['id']);
  const warnings = [];
  process.on('warning', ({ name }) => warnings.push(name));
  state.intercept = (input, forward) => sleep(50).then(() => forward(input));
  for (const concurrency of [2, 12]) {
    const options = { concurrency, signal: new AbortController().signal };
    for (const call of [
      () => items.batchWrite({ put: rows(400) }, options),
      () => items.batchGet(rows(1300), options),
      () => items.scan({ ...options, segments: 12 }).toArray(),
    ]) {
      state.mostRunning = 0;
      await call();
      assert.equal(state.mostRunning, concurrency);
    }
  }
  assert.ok(!warnings.includes('MaxListenersExceededWarning'));
});

test('unitsPerSecond never lets the cost run ahead of the rate', async () => {
  let [spent, started] = [0, 0];
  const leads = [];
  const onRequest = ({ capacityUnits }) => {
    spent += capacityUnits;
    leads.push(spent - (performance.now() - started) / 10);
  };
  const items = table(client, await createTable(['org', 'id']), { onRequest }).key('org', 'id');
  const all = rows(60, { org: 'o', text: 'x'.repeat(3000) });
  const options = { unitsPerSecond: 100, consistentRead: true };
  for (const call of [
    () => items.batchWrite({ put: all }, { unitsPerSecond: 100 }),
    async () => assert.deepEqual(await items.batchGet(all.map(items.keyOf), options), all),
    async () => assert.equal((await items.query(org, options).toArray()).length, 60),
    async () => assert.equal(await items.scan({ ...options, segments: 4 }).count(), 60),
  ]) {
    [spent, started] = [0, performance.now()];
    await call();
    assert.ok(spent >= 45);
  }
  // The one request that is under way may cost a quarter of a second's units.
  assert.ok(Math.max(...leads) <= 27, `${leads}`);
});

test('a request that waits for its turn is not sent after an abort', async () => {
  const control = new AbortController();
  const onRequest = () => setTimeout(() => control.abort(), 50);
  const items = table(client, await createTable(['id']), { onRequest }).key('id');
  const error = await rejected(
    'batch-incomplete',
    items.batchWrite({ put: rows(9) }, { unitsPerSecond: 1, signal: control.signal }),
  );
  assert.deepEqual([error.unprocessed.put.length, error.cause.name], [8, 'AbortError']);
});

/** Follows cursors to the end, and adds up what the pages say that they cost. */
async function pageThrough(read) {
  const total = { ids: [], scanned: 0, units: 0 };
  let cursor: string | undefined;
  do {
    for await (const page of read(cursor).pages()) {
      total.ids.push(...page.items.map(({ id }) => id));
      total.scanned += page.scannedCount;
      total.units += page.consumedCapacity;
      cursor = page.cursor;
    }
  } while (cursor);
  return total;
}

proxied(
  'paging reads little more than it gives, and reports all that it cost',
  async ({ proxy, open, direct }) => {
    let units = 0;
    const items = open({}, { onRequest: (event) => (units += event.capacityUnits) });
    await direct.batchWrite({ put: times(400, (id) => ({ org: 'o', id, n: id })) });
    await direct.batchWrite({ put: times(400, (id) => ({ org: `other ${id}`, id: id + 400, n: id })) });
    for (const [read, count, allMatch] of [
      [(cursor) => items.query(org, { filter: N('n').ge(0), limit: 20, cursor }), 400, true],
      [(cursor) => items.query(org, { filter: N('n').ge(0), limit: 20, maxPages: 5, cursor }), 400, true],
      [(cursor) => items.scan({ segments: 8, limit: 10, cursor }), 800, true],
      [(cursor) => items.scan({ segments: 8, limit: 250, filter: N('n').ge(0), cursor }), 800, true],
      [(cursor) => items.scan({ segments: 8, limit: 3, filter: N('n').lt(20), cursor }), 40, false],
    ]) {
      units = 0;
      const total = await pageThrough(read);
      assert.deepEqual([total.ids.length, new Set(total.ids).size, total.units], [count, count, units]);
      assert.ok(!allMatch || total.scanned < 2 * count, `${total.scanned} read for ${count}`);
    }
    for (const filter of [N('n').ge(398), N('n').lt(4).or(N('n').eq(399))]) {
      proxy.script();
      assert.equal((await items.query(org, { filter, limit: 5 }).toArray()).at(-1).id, 399);
      assert.ok(proxy.calls.length <= 5, `${proxy.calls.length} requests`);
    }
    for (const options of [{ maxPages: 2 }, { maxPages: 1, limit: 2 }]) {
      proxy.script();
      assert.equal((await items.query(org, { filter: N('n').ge(398), ...options }).toArray()).length, 2);
      assert.equal(proxy.calls[0].input.Limit, undefined);
    }
  },
  ['org', 'id:N'],
);

test("a full page's cursor is that of its last item, which cursorAt gives too", async () => {
  const items = await fixture('low-level client').open(['org', 'id:N']);
  await items.batchWrite({ put: times(12, (id) => ({ org: 'o', id, n: id, odd: id % 2 })) });
  const read = (options) =>
    items.query(org, { filter: N('odd').eq(0), projection: ['n'], limit: 2, pageSize: 4, ...options });
  const [first, numbers] = [read(), (page) => page.items.map(({ n }) => n)];
  const {
    items: [, last],
    cursor,
  } = await first.page();
  assert.equal(cursor, first.cursorAt(last));
  assert.equal(cursor, first.cursorAt({ org: 'o', id: 2 }));
  const second = read({ cursor });
  const page = await second.page();
  const previous = await read({ cursor: second.cursorAt(page.items[0]), descending: true }).page();
  assert.deepEqual(
    [numbers(page), numbers(previous)],
    [
      [4, 6],
      [2, 0],
    ],
  );
  for (const none of [null, '']) assert.deepEqual(numbers(await read({ cursor: none }).page()), [0, 2]);
});

test('each worker of a scan reads its own segment, from its own cursor', async () => {
  const items = await fixture('low-level client').open(['id']);
  await items.batchWrite({ put: rows(90) });
  const read = (segment) => (cursor) => items.scan({ segments: 3, segment, limit: 7, cursor });
  const shares = await Promise.all(times(3, (segment) => pageThrough(read(segment))));
  assert.deepEqual(shares.flatMap(({ ids }) => ids).sort(), times(90, String).sort());
  const { cursor } = await read(1)().page();
  for (const other of [0, 2, undefined]) await rejected('invalid-cursor', read(other)(cursor).page());
  for (const options of [{ segment: 0 }, { segment: 3, segments: 3 }])
    await rejected('invalid-value', items.scan(options).page());
});

test('a start key that DynamoDB refuses gets an error that says why', async () => {
  const name = await createTable(['org', 'id:N'], { byTeam: { partition: ['team'], sort: ['rank:N'] } });
  const items = table(client, name).key('org', 'id').index('byTeam', 'team');
  await items.batchWrite({ put: times(4, (id) => ({ org: 'o', id, team: 't', rank: id })) });
  const cursor = items.query(org).cursorAt({ org: 'o', id: 'text' });
  await rejected('invalid-cursor', items.query(org, { cursor }).page());
  const byTeam = (options) => items.query(S('team').eq('t'), { index: 'byTeam', ...options });
  assert.equal(await byTeam({ pageSize: 1 }).count(), 4);
  const error = await rejected(
    'invalid-key',
    byTeam(
      await byTeam({ limit: 1 })
        .page()
        .then(({ cursor }) => ({ cursor })),
    ).page(),
  );
  assert.deepEqual(error.path, ['rank']);
  const unknown = items.index('nowhere', 'org').query(org, { index: 'nowhere' });
  await assert.rejects(unknown.page(), { name: 'ValidationException' });
});

test('a batch that stops closes every source, whether idle or unread', async () => {
  const items = table(client, await createTable(['id'])).key('id');
  const closed = [];
  const web = () => new ReadableStream({ cancel: () => void closed.push('web') });
  const own = () => ({
    [Symbol.asyncIterator]: () => ({
      next: () => new Promise(() => {}),
      return: async () => closed.push('own'),
    }),
  });
  const node = () => new PassThrough({ objectMode: true }).on('close', () => closed.push('node'));
  for (const [name, source] of Object.entries({ web, own, node })) {
    await rejected(
      'batch-incomplete',
      items.batchWrite({ put: source(), delete: source() }, { signal: AbortSignal.timeout(10) }),
    );
    await rejected('invalid-key', items.batchWrite({ put: [{}], delete: source() }));
    await assert.rejects(items.batchGet(source(), { signal: AbortSignal.timeout(10) }));
    await sleep(0);
    assert.deepEqual(
      closed.splice(0),
      times(4, () => name),
    );
  }
});

test.run();
