// The transfers count each applied write for the call that is running, so no write may outlast the proxy's `flush`.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { table } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { client, createTable } from '../../support/dynamo.js';
import { faults, startProxy } from '../../support/proxy.js';

const name = await createTable(['id']);

test('the proxy waits for a late request, even when the request after it was reset', async () => {
  const proxy = await startProxy();
  const items = table(proxy.client({ maxAttempts: 1 }), name).key('id');
  const key = { id: 'late' };
  proxy.script(
    faults.arriveLate(() => sleep(200)),
    faults.reset,
  );
  await assert.rejects(items.put(key));
  await assert.rejects(items.get(key));
  await proxy.flush();
  assert.deepEqual(await table(client, name).key('id').get(key), key);
  await proxy.close();
});

test.run();
