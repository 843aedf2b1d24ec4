// Each file of test/types/released is named after a release. It must compile on that release, which shows that users
// could have written it, and on today's declarations.
import assert from 'node:assert/strict';
import { cpSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'uvu';
import { consumer, root, STRICT, tsc } from '../support/consumer.js';
import { checkOut, LAST_RELEASE, RELEASES } from './releases.js';

const programs = join(root, 'test/types/released');
const commits = readdirSync(programs).map((file) => basename(file, '.ts'));

function assertCompiles(folder, files, options = {}) {
  cpSync(programs, folder, { recursive: true });
  const { status, output } = tsc('typescript', folder, {
    compilerOptions: { ...STRICT, noEmit: true, ...options },
    files,
  });
  assert.equal(status, 0, output);
}

test('the programs are named after releases, and the last release has some', () => {
  assert.deepEqual(
    commits.filter((commit) => !RELEASES.includes(commit)),
    [],
  );
  assert.ok(commits.includes(LAST_RELEASE));
});

for (const commit of commits) {
  test(`the programs of ${commit} compile on that release`, () => {
    const paths = { 'dynamodb-xspec': ['../src/index.ts'], 'dynamodb-xspec/sdk': ['../src/sdk/index.ts'] };
    assertCompiles(join(checkOut(commit), 'programs'), [`${commit}.ts`], { paths });
  });
}

test('the programs of every release compile on the packed library', () => {
  assertCompiles(join(consumer, 'released'), readdirSync(programs));
});

test.run();
