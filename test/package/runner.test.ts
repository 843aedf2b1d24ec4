import assert from 'node:assert/strict';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { root, run, temporaryFolder, writeFiles } from '../support/consumer.js';

const folder = temporaryFolder();

for (const [name, body, status, summary] of [
  ['passes a sound file', "test('a', () => {}); test.run();", 0, '1 passed, 0 failed'],
  [
    'fails a failing test',
    "test('a', () => {}); test('b', () => { throw new Error('b'); }); test.run();",
    1,
    '1 passed, 1 failed',
  ],
  ['fails a file that forgets run()', "test('a', () => {});", 1, '0 passed, 1 failed'],
  [
    'fails a test after run()',
    "test('a', () => {}); test.run(); test('b', () => {});",
    1,
    '1 passed, 1 failed',
  ],
  [
    'fails a skipped test',
    "test('a', () => {}); test.skip('b', () => {}); test.run();",
    1,
    '1 passed, 1 failed',
  ],
  [
    'fails a promise that never settles',
    "test('a', () => new Promise(() => {})); test.run();",
    1,
    '0 passed, 1 failed',
  ],
]) {
  test(`the runner ${name}`, () => {
    writeFiles(folder, { 'case.mjs': `import { test } from '${import.meta.resolve('uvu')}'; ${body}` });
    const timeout = name.includes('never') ? '500' : '60000';
    const result = run(
      'node',
      ['--import', 'tsx', 'test/support/runner.ts', join(folder, 'case.mjs')],
      root,
      { XSPEC_FILE_TIMEOUT: timeout },
    );
    assert.deepEqual([result.status, result.stdout.trim().split('\n').at(-1)], [status, summary]);
  });
}

test('without Java, the test command says what to install', () => {
  const { status, output } = run(process.execPath, ['--import', 'tsx', 'test/support/run.ts'], root, {
    PATH: folder,
  });
  assert.deepEqual([status, /needs Java 17/.test(output)], [1, true]);
});

/** Runs the Java installer on a PATH that has just these shell scripts. */
function installJava(programs) {
  const bin = temporaryFolder();
  for (const [name, script] of Object.entries({ sudo: '"$@"', ...programs })) {
    writeFiles(bin, { [name]: `#!/bin/sh\n${script}\n` });
    chmodSync(join(bin, name), 0o755);
  }
  return run(process.execPath, ['--import', 'tsx', 'test/support/install-java.ts'], root, { PATH: bin });
}

const javaOf = (version) => `echo 'openjdk version "${version}"' >&2`;

test('the Java installer leaves a machine with Java 17 alone', () => {
  const { status, output } = installJava({ java: javaOf('17.0.1'), 'apt-get': 'echo called' });
  assert.deepEqual([status, output], [0, '']);
});

test('the Java installer says what it installs, and uses the package manager', () => {
  const { status, output } = installJava({
    java: `[ -e "$PATH/installed" ] && ${javaOf('21')} || ${javaOf('1.8.0')}`,
    'apt-get': '[ "$1" = install ] && : > "$PATH/installed"; true',
  });
  assert.equal(status, 0, output);
  assert.match(output, /apt-get install .* default-jre-headless/);
});

test('the Java installer names what to install where it cannot', () => {
  for (const programs of [{}, { dnf: 'exit 1' }]) {
    const { status, output } = installJava(programs);
    assert.deepEqual([status, /Install a Java runtime of version 17/.test(output)], [1, true]);
  }
});

test.run();
