// The requests that a service's access patterns send, and the items that they read, against DynamoDB Local.
import assert from 'node:assert/strict';
import { startLocal } from '../test/support/local.ts';
import { day, ITEMS } from './access/fixtures.js';
import { tabulate } from './measure.js';

await startLocal();
const { createTable, newClient } = await import('../test/support/dynamo.ts');

/** Each gives the items that it found. */
const PATTERNS = {
  'one user': (service) => service.user('u1'),
  "a user's orders": (service) => service.orders('u1'),
  'their latest five': (service) => service.latest('u1', 5),
  'those of one week': (service) => service.between('u1', day(7), day(14)),
  'those after an order': (service) => service.after('u1', day(25)),
  "a shop's open orders": (service) => service.byStatus('s1', 'open'),
  'those over 1,000 cents': (service) => service.above('s1', 'open', 1000),
  'a user with their orders': (service) => service.account('u1'),
  'pay an order': (service) => service.pay({ user: 'u1', placedAt: day(1), id: 'o1' }, 900),
};

const cost = { requests: 0, read: 0 };
const client = newClient();
client.middlewareStack.add(
  (next) => async (args) => {
    const result = await next(args);
    cost.requests++;
    cost.read += result.output.ScannedCount ?? (result.output.Item ? 1 : 0);
    return result;
  },
  { step: 'initialize' },
);

const names = ['by-hand', 'xspec', 'electrodb'];
const rows = tabulate(Object.keys(PATTERNS), () => ({}));
const expected = {};
for (const name of names) {
  const table = await createTable(['pk', 'sk'], { gsi1: { partition: ['gsi1pk'], sort: ['gsi1sk'] } });
  const service = (await import(`./access/${name}.js`)).open(client, table);
  for (const item of ITEMS) await service.put(item);
  for (const [pattern, run] of Object.entries(PATTERNS)) {
    Object.assign(cost, { requests: 0, read: 0 });
    const found = (await run(service)).map(({ user, id }) => `${user} ${id}`).sort();
    expected[pattern] ??= found;
    assert.deepEqual(found, expected[pattern], `${name}: ${pattern}`);
    Object.assign(rows[pattern], { results: found.length, [name]: `${cost.requests} / ${cost.read}` });
  }
}
console.log('Requests / items read');
console.table(rows);
