// A whole bundled handler, SDK included, from the start of its process to its first reply.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundle } from './bundle.js';
import { median, ratio, round, tabulate } from './measure.js';
import { replies } from './tables/workloads.js';

const names = ['floor', 'document-client', 'xspec', 'xspec-extended', 'electrodb', 'toolbox'];
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const fileOf = (name) => here(`.scratch/${name}.cjs`);
mkdirSync(here('.scratch'), { recursive: true });

const kilobytes = {};
for (const name of names) {
  const source = `
    import { cannedClient } from './tables/fixtures.js';
    import { open } from './tables/${name}.js';
    open(cannedClient({ UpdateItem: ${JSON.stringify(replies().UpdateItem)} }))
      .update()
      .then((item) => console.log(item.profile && performance.now()));`;
  const code = await bundle(source, { format: 'cjs', mainFields: ['module', 'main'], logLevel: 'error' });
  writeFileSync(fileOf(name), code);
  kilobytes[name] = Math.round(Buffer.byteLength(code) / 1000);
}

const times = tabulate(names, () => []);
for (let run = 0; run < 61; run++) {
  for (const name of names) times[name].push(Number(execFileSync(process.execPath, [fileOf(name)])));
}
console.log('From process start to the first reply');
console.table(
  tabulate(names, (name) => {
    const sorted = times[name].toSorted((a, b) => a - b);
    return {
      'median ms': round(median(sorted)),
      quartiles: `${round(sorted[15])} to ${round(sorted[45])}`,
      "over the document client's": round(ratio(times[name], times['document-client'])),
      'bundle, kB': kilobytes[name],
    };
  }),
);
