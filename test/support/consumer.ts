// An empty project with the library installed, as a user would have it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export function run(command, args, cwd = root, env = {}, timeout = undefined) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    timeout,
    env: { ...process.env, ...env },
  });
  return { status, stdout, output: stdout + stderr };
}

/** Returns the standard output of a command that must succeed. */
export function succeed(...call) {
  const { status, stdout, output } = run(...call);
  assert.equal(status, 0, `${call[0]} ${call[1].join(' ')}\n${output}`);
  return stdout;
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'xspec-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
}

/** Installs without the network. The SDK is linked from this project. */
export function install(source) {
  const folder = temporaryFolder();
  const dependencies = {
    '@aws-sdk/util-dynamodb': `file:${join(root, 'node_modules/@aws-sdk/util-dynamodb')}`,
  };
  writeFiles(folder, { 'package.json': { name: 'consumer', private: true, type: 'module', dependencies } });
  succeed('npm', ['install', '--offline', '--legacy-peer-deps', source], folder);
  rmSync(join(folder, 'node_modules/@aws-sdk'), { recursive: true });
  for (const name of ['@aws-sdk', '@types', 'zod', 'dynalite', 'aws-sdk-client-mock'])
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name));
  return folder;
}

/** Packs what is in dist/ and installs it, once for all the processes of a run. */
export function packAndInstall() {
  const packs = temporaryFolder();
  const packed = succeed('npm', ['pack', '--ignore-scripts', '--pack-destination', packs]);
  process.env.XSPEC_TARBALL = join(packs, packed.trim().split('\n').at(-1));
  process.env.XSPEC_CONSUMER = install(process.env.XSPEC_TARBALL);
  return process.env.XSPEC_CONSUMER;
}

export const { XSPEC_TARBALL: tarball, XSPEC_CONSUMER: consumer } = process.env;

export const STRICT = {
  strict: true,
  target: 'ES2022',
  module: 'NodeNext',
  skipLibCheck: true,
  types: ['node'],
  pretty: false,
};

export function tsc(compiler, folder, config, timeout) {
  writeFiles(folder, { 'tsconfig.json': config });
  return run('node', [join(root, 'node_modules', compiler, 'bin/tsc'), '-p', '.'], folder, {}, timeout);
}
