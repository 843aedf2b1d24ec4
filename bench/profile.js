// Where our own build time goes: the share of samples in each function, with what it inlined.
import { Session } from 'node:inspector/promises';
import * as xspec from './libraries/xspec.js';
import { consume, workloads } from './workloads.js';

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.setSamplingInterval', { interval: 200 });

function repeat(build, ms) {
  for (let i = 0, end = performance.now() + ms; i % 100 || performance.now() < end; i++)
    consume(build(xspec, i));
}

for (const build of Object.values(workloads)) repeat(build, 200);
for (const [workload, build] of Object.entries(workloads)) {
  await session.post('Profiler.start');
  repeat(build, 2000);
  const { profile } = await session.post('Profiler.stop');
  const hits = new Map();
  for (const { callFrame, hitCount } of profile.nodes) {
    const name = callFrame.functionName || `line ${callFrame.lineNumber + 1}`;
    hits.set(name, (hits.get(name) ?? 0) + hitCount);
  }
  const top = [...hits].sort((a, b) => b[1] - a[1]).slice(0, 10);
  console.log(
    `${workload}: ${top.map(([name, count]) => `${name} ${Math.round((100 * count) / profile.samples.length)}%`).join(', ')}`,
  );
}
