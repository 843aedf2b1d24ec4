// The processor time of whole calls, through the real SDK with canned replies.
import assert from 'node:assert/strict';
import { printRace, raceCalls, ratio, round } from './measure.js';
import { cannedClient } from './tables/fixtures.js';
import { holding, replies, workloads } from './tables/workloads.js';

const names = ['floor', 'document-client', 'xspec', 'xspec-extended', 'electrodb', 'toolbox'];
const sent = [];
const open = async (name, pageSize) =>
  (await import(`./tables/${name}.js`)).open(cannedClient(replies(pageSize), sent));

const times = {};
for (const [workload, { operation, calls, prepare, pageSize }] of Object.entries(workloads)) {
  const tasks = {};
  for (const name of names) tasks[name] = prepare(await open(name, pageSize));
  for (const [name, task] of Object.entries(tasks)) {
    const result = await task();
    assert.equal(sent[0], operation, name);
    if (operation === 'Query') assert.equal(result.length, pageSize, name);
    if (operation === 'GetItem' || operation === 'UpdateItem') assert.ok(result.profile, name);
  }
  times[workload] = await raceCalls(tasks, { calls });
}

printRace(names, times);

const [small, large] = [await open('xspec', 400), await open('xspec', 4000)];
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
