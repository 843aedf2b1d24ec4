// Runs groups of test files side by side, each in a process of its own, so that a crash leaves no DynamoDB Local behind.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { startLocal } from './local.js';

/** One more than there are cores, since most jobs spend some of their time waiting. */
const AT_ONCE = Math.min(availableParallelism() + 1, 6);

/** Prints a job's output in one piece, and resolves to its counts. */
async function runJob({ title, files, redirects, cwd }, port) {
  const env = { ...process.env, XSPEC_LOCAL_PORT: port, XSPEC_REDIRECTS: JSON.stringify(redirects) };
  const runner = fork(new URL('runner.ts', import.meta.url), files, { env, cwd, silent: true });
  const stop = () => runner.kill();
  process.on('exit', stop);
  let output = '';
  for (const stream of [runner.stdout, runner.stderr])
    stream.setEncoding('utf8').on('data', (text) => (output += text));
  const [status] = await once(runner, 'close');
  process.off('exit', stop);
  console.log(`== ${title}\n${output}`);
  const [, passed = 0, failed = 0] = /^(\d+) passed, (\d+) failed$/m.exec(output) ?? [];
  // A process that crashed has no counts.
  return { title, passed: Number(passed), failed: Number(failed) || (status === 0 ? 0 : 1) };
}

/** Starts the jobs in their order. Resolves to whether all passed. */
export async function runJobs(jobs) {
  const waiting = [...jobs];
  const results = [];
  async function work() {
    // Each worker has a DynamoDB Local of its own, since one's streams lose records while others write to it.
    const port = await startLocal();
    while (waiting.length && !(process.env.XSPEC_BAIL && results.some(({ failed }) => failed)))
      results.push(await runJob(waiting.shift(), port));
  }
  await Promise.all(Array.from({ length: Math.min(AT_ONCE, jobs.length) }, work));
  for (const { title, failed } of results) if (failed) console.log(`FAILED ${title}`);
  const [passed, failed] = ['passed', 'failed'].map((count) =>
    results.reduce((sum, each) => sum + each[count], 0),
  );
  console.log(`${passed} passed, ${failed} failed`);
  return passed > 0 && failed === 0;
}

/** The files of one folder share a process, which saves loading the SDK for each. */
export function byFolder(files) {
  const groups = new Map();
  for (const file of files) {
    const folder = file.replace(/\/[^/]*$/, '');
    groups.set(folder, [...(groups.get(folder) ?? []), file]);
  }
  return groups;
}
