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
