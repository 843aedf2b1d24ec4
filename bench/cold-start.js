// Import and first build, each time in a new process.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median, round } from './measure.js';
import { peers } from './workloads.js';

const names = ['by-hand', 'xspec', ...peers];
const times = Object.fromEntries(names.map((name) => [name, []]));
const probe = fileURLToPath(new URL('first-build.js', import.meta.url));
for (let run = 0; run < 31; run++) {
  for (const name of names) times[name].push(Number(execFileSync(process.execPath, [probe, name])));
}

const fastestPeer = Math.min(...peers.map((peer) => median(times[peer])));
console.log('Import and first build');
console.table(
  Object.fromEntries(
    names.map((name) => [
      name,
      {
        'median ms': round(median(times[name])),
        'of the fastest peer': round(median(times[name]) / fastestPeer),
      },
    ]),
  ),
);
