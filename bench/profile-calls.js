// Where the time of a whole call goes: the share of samples in the library, and in its busiest functions.
import { profile } from './measure.js';
import { cannedClient } from './tables/fixtures.js';
import { replies, workloads } from './tables/workloads.js';

const isOurs = ({ url }) => url.includes('/dist/') && !url.includes('node_modules');

for (const name of ['xspec', 'xspec-extended']) {
  const contender = (await import(`./tables/${name}.js`)).open(cannedClient(replies()));
  for (const [workload, { prepare }] of Object.entries(workloads)) {
    const call = prepare(contender);
    const repeat = async (ms) => {
      for (const end = performance.now() + ms; performance.now() < end; ) await call();
    };
    await repeat(1500);
    const { share, busiest } = await profile(() => repeat(2000), isOurs);
    console.log(`${name}, ${workload}: ${share} in the library; ${busiest}`);
  }
}
