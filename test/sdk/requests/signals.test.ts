// A signal ends a call: no request is sent after it, and the error is an AbortError.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import { rejected } from '../../support/expect.js';
import { faults, refusal } from '../../support/proxy.js';
import { testThroughProxy as proxied } from '../../support/tables.js';

const key = { id: '1' };

/** Runs a call against these faults, which get the function that aborts. Resolves to the requests that were sent. */
async function aborted(proxy, script, call) {
  const control = new AbortController();
  proxy.script(...script(() => control.abort(new Error('A reason of my own'))));
  await assert.rejects(call({ signal: control.signal }), { name: 'AbortError' });
  await sleep(50);
  return proxy.operations().join(' ');
}

proxied("an abort while a reply's body arrives is an AbortError", async ({ proxy, items }) => {
  await items.put(key);
  const script = (abort) => [async (call) => ({ ...(await call.apply()), afterFirstByte: abort })];
  assert.equal(await aborted(proxy, script, (options) => items.get(key, options)), 'GetItem');
  assert.equal(await aborted(proxy, script, (options) => items.patch(key, { n: 1 }, options)), 'UpdateItem');
});

proxied(
  'an abort ends the read after a lost reply, and the one after a refusal',
  async ({ proxy, items }) => {
    for (const first of [faults.applyAndReset, () => refusal('ConditionalCheckFailedException')]) {
      const script = (abort) => [first, () => faults.hang(abort())];
      const sent = await aborted(proxy, script, (options) => items.patch(key, { m: { n: 1 } }, options));
      assert.equal(sent, 'UpdateItem GetItem');
    }
  },
);

proxied('nothing is sent after an abort between two requests', async ({ proxy, items }) => {
  await items.batchWrite({ put: [key, { id: '2' }] });
  let stop: () => void;
  const script = (abort) => {
    stop = abort;
    return [];
  };
  const edit = (item) => stop() ?? { ...item, n: 1 };
  assert.equal(await aborted(proxy, script, (options) => items.modify(key, edit, options)), 'GetItem');
  for (const unitsPerSecond of [undefined, 1]) {
    async function read(options) {
      for await (const _ of items.scan({ ...options, unitsPerSecond, pageSize: 1 })) stop();
    }
    assert.equal(await aborted(proxy, script, read), 'Scan');
  }
});

proxied('the SDK does not send a batch again after an abort', async ({ proxy, items }) => {
  const control = new AbortController();
  proxy.script(() => faults.throttle(control.abort()));
  const error = await rejected(
    'batch-incomplete',
    items.batchWrite({ put: [key] }, { signal: control.signal }),
  );
  assert.deepEqual(
    [error.cause.name, error.unprocessed.put, proxy.operations()],
    ['AbortError', [key], ['BatchWriteItem']],
  );
});

test.run();
