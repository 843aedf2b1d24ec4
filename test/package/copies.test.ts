// A program that has both `import` and `require` holds two copies of the library.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'uvu';
import { z } from 'zod';
import { testOnApp } from '../support/app.js';
import { consumer } from '../support/consumer.js';

const other = createRequire(join(consumer, 'index.js'))('dynamodb-xspec/sdk');
const key = { pk: 'a', sk: '2026-01-15T10:00:00.000Z' };

testOnApp("a range goes by time under the other copy's isoDate", async ({ start }) => {
  const events = start().convert({ sk: other.isoDate }).key('pk', 'sk');
  await events.put({ ...key, sk: new Date(key.sk) });
  assert.equal(await events.query({ pk: 'a', sk: { ge: '2026-01-15T11:00:00+01:00' } }).count(), 1);
});

testOnApp("the errors of the other copy's validated have all their fields", async ({ raw }) => {
  const items = raw.use(other.validated(z.object({ n: z.number() })));
  const refusal = { code: 'invalid-item', key, written: false };
  await raw.put({ ...key, n: 'one' });
  await assert.rejects(items.put(key), refusal);
  await assert.rejects(items.patch(key, { n: 'two' }), refusal);
  await assert.rejects(items.get(key), { ...refusal, path: ['n'] });
  await assert.rejects(items.batchWrite({ put: [key] }), { ...refusal, position: 0 });
});

test.run();
