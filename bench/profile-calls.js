// Where the time of a whole call goes: the share of samples in the library, and in its busiest functions.
import { profile } from './measure.js';
import { replies as serviceReplies } from './service/fixtures.js';
import { workloads as serviceWorkloads } from './service/workloads.js';
import { open as openService } from './service/xspec.js';
import { cannedClient } from './tables/fixtures.js';
import { replies, workloads } from './tables/workloads.js';

const isOurs = ({ url }) => url.includes('/dist/') && !url.includes('node_modules');

async function show(name, call) {
  const repeat = async (ms) => {
    for (const end = performance.now() + ms; performance.now() < end; ) await call();
  };
  await repeat(1500);
  const { share, busiest } = await profile(() => repeat(2000), isOurs);
  console.log(`${name}: ${share} in the library; ${busiest}`);
}

for (const [workload, { prepare }] of Object.entries(serviceWorkloads)) {
  await show(`service, ${workload}`, prepare(openService(cannedClient(serviceReplies))));
}
for (const name of ['xspec', 'xspec-extended']) {
  const { open } = await import(`./tables/${name}.js`);
  for (const [workload, { prepare, pageSize }] of Object.entries(workloads)) {
    await show(`${name}, ${workload}`, prepare(open(cannedClient(replies(pageSize)))));
  }
}
