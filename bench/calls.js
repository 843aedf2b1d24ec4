// The processor time of whole calls, through the real SDK with canned replies.
import assert from 'node:assert/strict';
import { median, raceCalls, ratio, round, tabulate } from './measure.js';
import { cannedClient } from './tables/fixtures.js';
import { holding, replies, workloads } from './tables/workloads.js';

const names = ['floor', 'document-client', 'xspec', 'xspec-extended', 'electrodb', 'toolbox'];
const sent = [];
const open = async (name, pageSize) =>
  (await import(`./tables/${name}.js`)).open(cannedClient(replies(pageSize), sent));
const contenders = Object.fromEntries(await Promise.all(names.map(async (name) => [name, await open(name)])));

const times = {};
for (const [workload, { operation, calls, prepare }] of Object.entries(workloads)) {
  const tasks = tabulate(names, (name) => prepare(contenders[name]));
  for (const [name, task] of Object.entries(tasks)) {
    const result = await task();
    assert.equal(sent.pop(), operation, name);
    if (operation === 'Query') assert.equal(result.length, 4000, name);
    if (operation === 'GetItem' || operation === 'UpdateItem') assert.ok(result.profile, name);
  }
  times[workload] = await raceCalls(tasks, { calls });
}

const table = (cell) =>
  tabulate(names, (name) =>
    tabulate(Object.keys(workloads), (workload) => round(cell(times[workload], name))),
  );
console.log('Processor time of a call, median µs');
console.table(table((of, name) => median(of[name])));
console.log("The same, over the document client's");
console.table(table((of, name) => ratio(of[name], of['document-client'])));

const [small, large] = [await open('xspec', 400), contenders.xspec];
const [few, many] = [holding(100), holding(1000)];
const growth = {
  'a page of 400 items': { small: small.query, large: large.query },
  'a put that holds 100': { small: () => small.put(few), large: () => large.put(many) },
};
console.log('The cost of ten times the input');
for (const [name, tasks] of Object.entries(growth)) {
  const result = await raceCalls(tasks, { calls: 4 });
  console.log(`  ${name}: ${round(ratio(result.large, result.small))}`);
}
