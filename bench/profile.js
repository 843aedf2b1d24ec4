// Where our own build time goes.
import * as xspec from './libraries/xspec.js';
import { profile } from './measure.js';
import { consume, workloads } from './workloads.js';

function repeat(build, ms) {
  for (let i = 0, end = performance.now() + ms; i % 100 || performance.now() < end; i++)
    consume(build(xspec, i));
}

for (const build of Object.values(workloads)) repeat(build, 200);
for (const [workload, build] of Object.entries(workloads)) {
  console.log(`${workload}: ${(await profile(() => repeat(build, 2000))).busiest}`);
}
