// The gate for the promise to users: what worked on a release still works. Arguments pick test files, as in `npm test`.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packAndInstall, root, writeFiles } from '../support/consumer.js';
import { byFolder, runJobs } from '../support/jobs.js';
import { requireJava } from '../support/local.js';
import { redirectsFor } from '../support/targets.js';
import { DIFFERENCES, WORDING } from './differences.js';
import { checkOut, LAST_RELEASE } from './releases.js';

/** These test a release's tarball, declarations and docs, or run its benchmarks. */
const NOT_BEHAVIOUR = /^(docs|package|types|release)\//;

const filters = process.argv.slice(2);
const isWanted = (file) => !filters.length || filters.some((part) => file.includes(part));

/** The last release's tests, with the listed differences edited in. */
function releasedTests() {
  const folder = checkOut(LAST_RELEASE);
  // Tests that import the release's two entries by path get today's build as well.
  writeFiles(folder, {
    'src/index.ts': "export * from 'dynamodb-xspec';",
    'src/sdk/index.ts': "export * from 'dynamodb-xspec/sdk';",
    'test/support/consumer.ts': `export * from ${JSON.stringify(join(root, 'test/support/consumer.ts'))};`,
  });
  const tests = join(folder, 'test');
  for (const [file, before, after] of [...WORDING, ...DIFFERENCES.flatMap(({ edits = [] }) => edits)]) {
    const parts = readFileSync(join(tests, file), 'utf8').split(before);
    if (parts.length !== 2)
      throw new Error(`${file} of ${LAST_RELEASE} does not hold this just once: ${before}`);
    writeFiles(tests, { [file]: parts.join(after) });
  }
  const files = readdirSync(tests, { recursive: true })
    .filter((file) => file.endsWith('.test.ts') && !NOT_BEHAVIOUR.test(file) && isWanted(file))
    .sort();
  return [...byFolder(files)].map(([name, group]) => ({
    title: `${name} of ${LAST_RELEASE}`,
    files: group.map((file) => join(tests, file)),
    cwd: folder,
  }));
}

const ownTests = readdirSync(join(root, 'test/release'))
  .map((file) => `release/${file}`)
  .filter((file) => file.endsWith('.test.ts') && isWanted(file))
  .map((file) => ({ title: file, files: [join(root, 'test', file)] }));

requireJava();
const redirects = redirectsFor('esm', packAndInstall());
const jobs = [...ownTests, ...releasedTests()].map((job) => ({ ...job, redirects }));
process.exit((await runJobs(jobs)) ? 0 : 1);
