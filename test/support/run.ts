// Runs every test file, or those whose path holds one of the arguments.
import { fork } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { startLocal } from './local.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const filters = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));
/** These test the packed library. */
const PACKED = /^(docs|package|types)\//;
/** These run long random tests, or wait for retries. */
const SLOW =
  /model\/|batches\/|differential|propert|operators|builder\/limits|robustness|track|parse|paging\.test|items\/patch|lost-replies|transfers/;
const LEFT_OUT = { '--source': [PACKED], '--quick': [PACKED, SLOW] };
const skipped = process.argv.flatMap((argument) => LEFT_OUT[argument] ?? []);
const files = readdirSync(root, { recursive: true })
  .filter((file) => file.endsWith('.test.ts') && !skipped.some((pattern) => pattern.test(file)))
  .filter((file) => !filters.length || filters.some((part) => file.includes(part)))
  .sort();

const soak = process.argv.includes('--soak');
if (soak) {
  process.env.XSPEC_SEED ??= `${Date.now() % 2 ** 31}`;
  process.env.XSPEC_SCALE ??= '25';
  console.log(`Soak with XSPEC_SEED=${process.env.XSPEC_SEED}`);
}

if (soak) process.env.XSPEC_FILE_TIMEOUT = `${120 * 60_000}`;
if (process.argv.includes('--bail')) process.env.XSPEC_BAIL = 'true';

await startLocal();
// The tests get a process of their own, so that this one stops DynamoDB Local even if they crash.
const tests = fork(
  new URL('runner.ts', import.meta.url),
  files.map((file) => root + file),
);
process.on('exit', () => tests.kill());
tests.on('exit', (code) => process.exit(code ?? 1));
