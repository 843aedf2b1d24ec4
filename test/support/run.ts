// Runs every test file, or those whose path holds one of the arguments.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { startLocal } from './local.js';
import { runFiles } from './runner.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const filters = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));
const files = readdirSync(root, { recursive: true })
  .filter(
    (file) => file.endsWith('.test.ts') && (!filters.length || filters.some((part) => file.includes(part))),
  )
  .sort();

const soak = process.argv.includes('--soak');
if (soak) {
  process.env.XSPEC_SEED ??= `${Date.now() % 2 ** 31}`;
  process.env.XSPEC_SCALE ??= '25';
  console.log(`Soak with XSPEC_SEED=${process.env.XSPEC_SEED}`);
}

await startLocal();
await runFiles(
  files.map((file) => root + file),
  { timeout: (soak ? 120 : 10) * 60_000, bail: process.argv.includes('--bail') },
);
