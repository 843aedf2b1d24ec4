// How closely unitsPerSecond holds a scan and a batch to their rate, against DynamoDB Local.
import { table } from 'dynamodb-xspec/sdk';
import { startLocal } from '../test/support/local.ts';
import { round, times } from './measure.js';

await startLocal();
const { client, createTable } = await import('../test/support/dynamo.ts');

const SECONDS = 10;
let units = 0;
const onRequest = ({ capacityUnits }) => {
  units += capacityUnits;
};
const items = table(client, await createTable(['id:N']), { onRequest }).key('id');
const all = times(6000, (id) => ({ id, text: 'x'.repeat(3500) }));
await items.batchWrite({ put: all });

const CALLS = {
  scan: (options) => items.scan({ ...options, consistentRead: true }).toArray(),
  'scan in 8 segments': (options) => items.scan({ ...options, consistentRead: true, segments: 8 }).toArray(),
  batchWrite: (options) => items.batchWrite({ put: all }, options),
  batchGet: (options) => items.batchGet(all.map(items.keyOf), { ...options, consistentRead: true }),
};

const results = {};
for (const [name, call] of Object.entries(CALLS)) {
  results[name] = {};
  for (const unitsPerSecond of [20, 400]) {
    units = 0;
    const signal = AbortSignal.timeout(SECONDS * 1000);
    await call({ unitsPerSecond, signal }).catch((error) => signal.aborted || Promise.reject(error));
    if (!signal.aborted) throw new Error(`${name} ran out of items before ${SECONDS} seconds`);
    results[name][`${unitsPerSecond} a second`] = round(units / SECONDS / unitsPerSecond);
  }
}
console.log(`Units consumed in ${SECONDS} seconds, over those allowed`);
console.table(results);
process.exit(0);
