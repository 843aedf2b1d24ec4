// The live heap, which must not grow with the number of paths or items. Needs --expose-gc.
import { ExpressionSpecBuilder, N } from 'dynamodb-xspec';
import { table } from 'dynamodb-xspec/sdk';
import { startLocal } from '../test/support/local.ts';
import { round } from './measure.js';

function liveMegabytes() {
  globalThis.gc();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

const afterPaths = {};
let paths = 0;
for (const count of [10_000, 1_000_000]) {
  for (; paths < count; paths++)
    new ExpressionSpecBuilder().addUpdate(N(`map.key${paths}`).add(1)).buildForUpdate();
  afterPaths[`${count} distinct paths`] = round(liveMegabytes());
}
console.log('Live heap, MB');
console.table(afterPaths);

await startLocal();
const { client, createTable } = await import('../test/support/dynamo.ts');

/** The highest of 20 samples, evenly spread over the run. */
async function stream(count) {
  const items = table(client, await createTable(['id:N'])).key('id');
  const peak = { batchWrite: 0, scan: 0 };
  const sample = (phase, i) => {
    if (i % (count / 20) === count / 40) peak[phase] = Math.max(peak[phase], round(liveMegabytes()));
  };
  async function* source() {
    for (let id = 0; id < count; id++) {
      sample('batchWrite', id);
      yield { id, text: `${id}`.padEnd(500, 'x') };
    }
  }
  await items.batchWrite({ put: source() });
  let read = 0;
  for await (const _ of items.scan()) sample('scan', read++);
  if (read !== count) throw new Error(`Read ${read} of ${count} items`);
  return peak;
}

// The first run loads and compiles the SDK.
await stream(10_000);
const peaks = { '10,000 items': await stream(10_000), '100,000 items': await stream(100_000) };
console.log('Peak live heap while streaming, MB');
console.table(peaks);
process.exit(0);
