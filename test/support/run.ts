// Runs every test file, or those whose path holds one of the arguments. CONTRIBUTING.md lists the flags.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { packAndInstall, root } from './consumer.js';
import { byFolder, runJobs } from './jobs.js';
import { requireJava } from './local.js';
import { redirectsFor } from './targets.js';

/** These test the tarball, its declarations or its docs. */
const NEEDS_PACKAGE = /^(docs|package|types)\//;
/** These look inside the source. */
const NEEDS_SOURCE = /^messages|sent-size/;
/** These run on the CommonJS build too. */
const BROAD =
  /^sdk\/model\/|^docs\/(examples|service)|^builder\/(text|slips)|^sdk\/(queries\/collections|keys)/;
/** These run long random tests, or wait for retries. */
const SLOW =
  /model\/|batches\/|differential|propert|operators|builder\/limits|robustness|track|parse|paging\.test|calls\/patch|lost-replies|transfers/;
/** These start first, so that no long job is left running alone at the end. */
const LONGEST = /^(types|docs|builder|sdk\/(model|batches|requests))\b/;

const has = (flag) => process.argv.includes(`--${flag}`);
const filters = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));

function targetsOf(file) {
  // `npm run test:release` runs these.
  if (file.startsWith('release/')) return [];
  if (has('quick') && SLOW.test(file)) return [];
  if (has('source') || has('quick')) return NEEDS_PACKAGE.test(file) ? [] : ['source'];
  if (NEEDS_SOURCE.test(file)) return ['source'];
  if (has('cjs')) return ['cjs'];
  return BROAD.test(file) ? ['esm', 'cjs'] : ['esm'];
}

if (has('soak')) {
  process.env.XSPEC_SEED ??= `${Date.now() % 2 ** 31}`;
  process.env.XSPEC_SCALE ??= '25';
  process.env.XSPEC_FILE_TIMEOUT = `${120 * 60_000}`;
  console.log(`Soak with XSPEC_SEED=${process.env.XSPEC_SEED}`);
}
if (has('bail')) process.env.XSPEC_BAIL = 'true';

const files = readdirSync(join(root, 'test'), { recursive: true })
  .filter(
    (file) => file.endsWith('.test.ts') && (!filters.length || filters.some((part) => file.includes(part))),
  )
  .sort();
const targets = new Set(files.flatMap(targetsOf));

requireJava();
const consumer = targets.has('esm') || targets.has('cjs') ? packAndInstall() : undefined;
const jobs = [...targets].flatMap((target) => {
  const redirects = redirectsFor(target, consumer);
  return [...byFolder(files.filter((file) => targetsOf(file).includes(target)))].map(([folder, group]) => ({
    title: `${folder} (${target})`,
    files: group.map((file) => join(root, 'test', file)),
    redirects,
  }));
});
jobs.sort((a, b) => LONGEST.test(b.title) - LONGEST.test(a.title));
process.exit((await runJobs(jobs)) ? 0 : 1);
