// The processor time of what a single-table service does most, through the real SDK with canned replies.
import assert from 'node:assert/strict';
import { printRace, raceCalls, tabulate } from './measure.js';
import { PAGE_SIZE, replies } from './service/fixtures.js';
import { workloads } from './service/workloads.js';
import { cannedClient } from './tables/fixtures.js';

const names = ['document-client', 'xspec', 'electrodb', 'toolbox'];
const sent = [];
const contenders = {};
for (const name of names)
  contenders[name] = (await import(`./service/${name}.js`)).open(cannedClient(replies, sent));

const times = {};
for (const [workload, { operation, calls, prepare }] of Object.entries(workloads)) {
  const tasks = tabulate(names, (name) => prepare(contenders[name]));
  for (const [name, task] of Object.entries(tasks)) {
    const orders = [await task()].flat();
    assert.deepEqual([sent[0], orders.length], [operation, operation === 'Query' ? PAGE_SIZE : 1], name);
    assert.ok(
      orders.every(({ placedAt, dueAt }) => placedAt.getTime() < dueAt.getTime()),
      name,
    );
    const values =
      operation === 'Query'
        ? ['USER#ada', 'ORDER#', 'order']
        : ['ORDER#1', 'open#us', '2026-02-01T00:00:00.000Z'];
    const text = typeof sent[1] === 'string' ? sent[1] : new TextDecoder().decode(sent[1]);
    for (const value of values) assert.ok(text.includes(`"${value}"`), `${name} does not send ${value}`);
  }
  times[workload] = await raceCalls(tasks, { calls });
}
printRace(names, times);
