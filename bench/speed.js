import { median, race, ratio, round, tabulate } from './measure.js';
import { consume, peers, workloads } from './workloads.js';

const ours = ['xspec', 'xspec-builder', 'xspec-marshalled'];
const names = [...ours, 'by-hand', ...peers];
const tasks = {};
for (const [workload, build] of Object.entries(workloads)) {
  for (const name of names) {
    const library = await import(`./libraries/${name}.js`);
    tasks[`${name} ${workload}`] = (i) => consume(build(library, i));
  }
}

const times = race(tasks, { batch: (task) => (task.includes('150') ? 5 : 50) });
const byWorkload = (cell) =>
  tabulate(Object.keys(workloads), (workload) => round(cell((name) => times[`${name} ${workload}`])));

console.log('Build time, median µs');
console.table(tabulate(names, (name) => byWorkload((of) => median(of(name)))));
console.log('Times as fast as the fastest peer');
console.table(
  tabulate(ours, (name) => byWorkload((of) => Math.min(...peers.map((peer) => ratio(of(peer), of(name)))))),
);
console.log('The cost of 150 attributes, in that of 15');
console.table(
  tabulate(names, (name) => round(ratio(times[`${name} 150 attributes`], times[`${name} 15 attributes`]))),
);
