// Runs the test files in its arguments. It drives uvu's queue itself, since uvu's own runner passes a file that forgets run().
import { register } from 'node:module';
import { relative } from 'node:path';
import { pathToFileURL } from 'node:url';

const files = process.argv.slice(2);
const timeout = Number(process.env.XSPEC_FILE_TIMEOUT ?? 10 * 60_000);

if (process.env.XSPEC_REDIRECTS)
  register('./redirect.js', import.meta.url, { data: JSON.parse(process.env.XSPEC_REDIRECTS) });

globalThis.UVU_DEFER = 1;
const { test } = await import('uvu');
let passed = 0;
let failed = 0;
const fault = (message) => {
  console.log(`FAIL ${message}`);
  failed++;
};
const finish = () => {
  console.log(`\n${passed} passed, ${failed} failed`);
  process.exit(failed || !passed ? 1 : 0);
};

for (const file of files) {
  const name = relative('.', file);
  // This timer also keeps the process alive, which would otherwise just end on a promise that never settles.
  const timer = setTimeout(() => {
    fault(`${name} did not finish: a promise never settled`);
    finish();
  }, timeout);
  const started = performance.now();
  const suites = [];
  globalThis.UVU_INDEX = globalThis.UVU_QUEUE.push(suites) - 1;
  console.log(name);
  try {
    await import(pathToFileURL(file).href);
    if (!suites.length) fault(`${name} never calls run()`);
  } catch (error) {
    fault(`${name} did not load: ${error.stack}`);
  }
  const declared = suites.length;
  test.run();
  for (const [i, suite] of suites.entries()) {
    const write = process.stdout.write;
    if (i === declared) process.stdout.write = () => true;
    const [errors, ran, skipped, total] = await suite();
    process.stdout.write = write;
    if (errors.length) console.log(errors);
    if (skipped) fault(`${name} skips tests`);
    if (i === declared && declared && total) fault(`${name} has tests after its run()`);
    if (i < declared) {
      passed += ran;
      failed += total - ran;
    }
  }
  clearTimeout(timer);
  console.log(`  ${((performance.now() - started) / 1000).toFixed(1)} s`);
  if (process.env.XSPEC_BAIL && failed) break;
}
finish();
