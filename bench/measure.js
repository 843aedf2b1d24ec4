import { Session } from 'node:inspector/promises';
import { Bench } from 'tinybench';

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
export const round = (number) => Number(number.toPrecision(3));

/** The median of the ratios within each round, which holds up when the machine's speed drifts. */
export const ratio = (times, others) => median(times.map((time, i) => time / others[i]));

/**
 * The median microseconds of each task, in each of many short rounds in which the tasks take turns.
 * A sample is a batch of calls, since one call may be too short for the timer.
 */
export function race(tasks, { rounds = 41, batch = () => 1 } = {}) {
  const samples = Object.fromEntries(Object.keys(tasks).map((name) => [name, []]));
  let i = 0;
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({
      time: 10,
      iterations: 3,
      warmupTime: round ? 1 : 300,
      warmupIterations: 1,
      throws: true,
    });
    for (const [name, task] of Object.entries(tasks)) {
      const calls = batch(name);
      bench.add(
        name,
        () => {
          for (let call = 0; call < calls; call++) task(i++);
        },
        { async: false },
      );
    }
    for (const { name, result } of bench.runSync())
      samples[name].push((result.latency.p50 * 1000) / batch(name));
  }
  return samples;
}

export const tabulate = (keys, row) => Object.fromEntries(keys.map((key) => [key, row(key)]));
export const times = (length, make) => Array.from({ length }, (_, i) => make(i));

/**
 * The processor microseconds of one call of each async task, in each of many rounds. They count the garbage
 * collector's threads too. The order changes with each round, so no task always pays for another's garbage.
 */
export async function raceCalls(tasks, { calls, rounds = 51, warmUp = 25 }) {
  const entries = Object.entries(tasks);
  const samples = tabulate(Object.keys(tasks), () => []);
  for (let round = -warmUp; round < rounds; round++) {
    for (const [name, task] of shuffled(entries, round)) {
      const start = process.cpuUsage();
      for (let call = 0; call < calls; call++) await task();
      const { user, system } = process.cpuUsage(start);
      if (round >= 0) samples[name].push((user + system) / calls);
    }
  }
  return samples;
}

/** `samples` has those of `raceCalls` for each workload. */
export function printRace(names, samples) {
  const table = (cell) =>
    tabulate(names, (name) =>
      tabulate(Object.keys(samples), (workload) => round(cell(samples[workload], name))),
    );
  console.log('Processor time of a call, median µs');
  console.table(table((of, name) => median(of[name])));
  console.log("The same, over the document client's");
  console.table(table((of, name) => ratio(of[name], of['document-client'])));
}

/** In an order that looks random, and is the same in every run. */
const shuffled = (entries, round) =>
  entries
    .map((entry, i) => [Math.sin(round * 97 + i * 1009) * 1e4, entry])
    .sort(([a], [b]) => (Math.abs(a) % 1) - (Math.abs(b) % 1))
    .map(([, entry]) => entry);

/** The share of samples in the functions that `counts` picks, and the ten busiest of them with what they inlined. */
export async function profile(run, counts = () => true) {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: 200 });
  await session.post('Profiler.start');
  await run();
  const { nodes, samples } = (await session.post('Profiler.stop')).profile;
  session.disconnect();
  const hits = new Map();
  for (const { callFrame, hitCount } of nodes.filter((node) => counts(node.callFrame))) {
    const name = callFrame.functionName || `line ${callFrame.lineNumber + 1}`;
    hits.set(name, (hits.get(name) ?? 0) + hitCount);
  }
  const percent = (count) => `${Math.round((100 * count) / samples.length)}%`;
  const top = [...hits].sort((a, b) => b[1] - a[1]).slice(0, 10);
  return {
    share: percent([...hits.values()].reduce((a, b) => a + b, 0)),
    busiest: top.map(([name, count]) => `${name} ${percent(count)}`).join(', '),
  };
}
