import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { test } from 'uvu';
import { bundle, bundleSize } from '../../bench/bundle.js';
import {
  consumer,
  install,
  root,
  succeed,
  tarball,
  temporaryFolder,
  writeFiles,
} from '../support/consumer.js';
import { checkReport } from './api-report.js';
import { namesIn, promised } from './promised.js';

const USE = `
const spec = new core.ExpressionSpecBuilder().addUpdate(core.N('n').add(1)).buildForUpdate();
const items = sdk.table({ send: async (command) => console.log(command.input.UpdateExpression) ?? {} }, 'items').key('id');
console.log(JSON.stringify(sdk.marshallSpec(spec).ExpressionAttributeValues));
items.update({ id: 1 }, core.S('s').remove()).then(() => items.get({})).catch((error) => console.log(error instanceof core.XspecError, error.code));`;

function assertWorks(folder) {
  writeFiles(folder, {
    'use.mjs': `import * as core from 'dynamodb-xspec'; import * as sdk from 'dynamodb-xspec/sdk';${USE}`,
    'use.cjs': `const core = require('dynamodb-xspec'); const sdk = require('dynamodb-xspec/sdk');${USE}`,
  });
  for (const file of ['use.mjs', 'use.cjs']) {
    assert.equal(succeed('node', [file], folder), '{":0":{"N":"1"}}\nREMOVE #0\ntrue invalid-key\n');
  }
}

test('the packed library works through import and require', () => assertWorks(consumer));

test('describing and using tables leaves every CommonJS export as it was', () => {
  writeFiles(consumer, {
    'exports.cjs': `const entries = [require('dynamodb-xspec'), require('dynamodb-xspec/sdk')];
      const [before, sdk] = [entries.map((entry) => ({ ...entry })), entries[1]];
      const open = (name) => sdk.table({ send: async () => ({}) }, name).key('id');
      open('first').put({ id: 1 }).then(() => open('second').get({ id: 1 }))
        .then(() => require('node:assert').deepStrictEqual(entries.map((entry) => ({ ...entry })), before));`,
  });
  succeed('node', ['exports.cjs'], consumer);
});

test("a test's spy can replace a CommonJS export", () => {
  writeFiles(consumer, {
    'spy.cjs': `const { mock } = require('node:test');
      const [core, sdk] = [require('dynamodb-xspec'), require('dynamodb-xspec/sdk')];
      mock.method(core, 'S', () => 'core'); mock.method(sdk, 'table', () => 'sdk');
      console.log(core.S(), sdk.table(), core.__esModule, sdk.__esModule);`,
  });
  assert.equal(succeed('node', ['spy.cjs'], consumer), 'core sdk true true\n');
});

test('the error class is named XspecError in both builds', () => {
  const names = `import('dynamodb-xspec').then((esm) => console.log(esm.XspecError.name, require('dynamodb-xspec').XspecError.name))`;
  writeFiles(consumer, { 'name.cjs': names });
  assert.equal(succeed('node', ['name.cjs'], consumer), 'XspecError XspecError\n');
});

test('the library installs from a git URL', () => {
  const repository = temporaryFolder();
  for (const name of ['tsconfig.json', 'tsup.config.ts', '.gitignore', 'src']) {
    cpSync(join(root, name), join(repository, name), { recursive: true });
  }
  // npm builds a git dependency with its devDependencies. They are linked, since tests use no network.
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const needed = ['tsup', 'typescript', '@types/node', ...Object.keys(manifest.peerDependencies)];
  assert.ok(needed.every((name) => manifest.devDependencies[name] ?? manifest.dependencies[name]));
  manifest.devDependencies = Object.fromEntries(
    needed.map((name) => [name, `file:${join(root, 'node_modules', name)}`]),
  );
  writeFiles(repository, { 'package.json': manifest });
  const git = (...args) =>
    succeed(
      'git',
      ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false', ...args],
      repository,
    );
  git('init');
  git('add', '.');
  git('commit', '-m', 'Add the library');
  assertWorks(install(`git+${pathToFileURL(repository)}`));
});

test("the ESM and the CommonJS copy accept each other's nodes", () => {
  writeFiles(consumer, {
    'both.cjs': `const one = require('dynamodb-xspec');
      import('dynamodb-xspec').then((other) => console.log(new other.ExpressionSpecBuilder()
        .addUpdate(other.N('a').set(one.N('b').plus(1))).withCondition(one.S('c').exists()).buildForUpdate().UpdateExpression));`,
  });
  assert.equal(succeed('node', ['both.cjs'], consumer), 'SET #0 = #1 + :0\n');
});

test('publint and attw find nothing', () => {
  assert.match(succeed('npx', ['--no', '--', 'publint', '--strict', tarball]), /All good/);
  assert.match(succeed('npx', ['--no', '--', 'attw', '--no-definitely-typed', tarball]), /No problems found/);
});

for (const [form, library, most] of [
  ['forUpdate', 'xspec', 12_000],
  ['the builder', 'xspec-builder', 14_100],
]) {
  test(`the bundle of the six-action update through ${form} is at most ${most} bytes gzipped`, async () => {
    const size = await bundleSize(library);
    assert.ok(size <= most, `${size} bytes`);
  });
}

test('a bundle of the builder holds no parser, evaluator or tracker', async () => {
  const marks = /invalid-update|parse position|placeholder such as|fold this change|invalid-item/g;
  assert.equal(new Set((await bundle("export * from 'dynamodb-xspec';")).match(marks)).size, 5);
  const marksIn = async (names) => (await bundle(`export { ${names} } from 'dynamodb-xspec';`)).match(marks);
  assert.equal(await marksIn('ExpressionSpecBuilder, forUpdate, S, and, or, not'), null);
  // The typed mergePatch checks the stored item that it may be given.
  assert.deepEqual(await marksIn('paths'), ['invalid-item']);
});

test('forParents adds nothing to a bundle that does not import it', async () => {
  const holdsIt = async (name) =>
    (await bundle(`export { ${name} } from 'dynamodb-xspec';`)).includes('"forParents"');
  assert.deepEqual(
    [await holdsIt('forParents'), await holdsIt('forUpdate, paths, ExpressionSpecBuilder')],
    [true, false],
  );
});

test('the core runs in a bare context, bundled for the browser', async () => {
  const code = await bundle("export * from 'dynamodb-xspec';", {
    platform: 'browser',
    format: 'iife',
    globalName: 'x',
  });
  const use = `const item = { n: 0.1, b: new Uint8Array([1]), s: 'é' };
    const changes = x.track(item).update(x.parseUpdate('ADD n :n', { ExpressionAttributeValues: { ':n': 0.2 } }));
    const spec = new x.ExpressionSpecBuilder().addUpdate(x.diff(item, changes.current)).buildForUpdate();
    [spec.ExpressionAttributeValues[':0'], x.matches(x.B('b').contains(item.b), item), x.project(['s'], item).s].join()`;
  assert.equal(runInNewContext(`${code};${use}`), '0.3,true,é');
});

for (const entry of ['index', 'sdk']) {
  test(`the API of ${entry} is the one in its report`, () => {
    assert.equal(
      checkReport(entry).apiReportChanged,
      false,
      'If the change is meant, run `npm run api` and commit the report.',
    );
    const report = readFileSync(join(root, `test/package/api/${entry}.api.md`), 'utf8');
    assert.equal(report.replace(/\/\/.*|'.*?'|^>.*/gm, '').match(/.*\bany\b.*/g), null);
  });

  test(`every export of ${entry} has a doc comment`, () => {
    const file = join(root, `dist/${entry}.d.ts`);
    const program = ts.createProgram([file], { module: ts.ModuleKind.NodeNext, types: [] });
    const checker = program.getTypeChecker();
    const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    const bare = exports.filter(
      (symbol) => !checker.getAliasedSymbol(symbol).getDocumentationComment(checker).length,
    );
    assert.deepEqual([exports.length > 5, bare.map(({ name }) => name)], [true, []]);
  });
}

test('the public API only grows', () => {
  const offered = namesIn(join(root, 'dist'));
  assert.deepEqual(
    promised().filter((name) => !offered.includes(name)),
    [],
    'These were released, and are gone.',
  );
  assert.deepEqual(
    offered.filter((name) => !promised().includes(name)),
    [],
    'If these are to be kept for good, run `npm run api`.',
  );
});

test('an older util-dynamodb reads numbers as numbers', async () => {
  const alias = {
    '@aws-sdk/util-dynamodb': 'util-dynamodb-3.600',
    'dynamodb-xspec/sdk': join(root, 'dist/sdk.js'),
  };
  const use = `import { table } from 'dynamodb-xspec/sdk';
    const Item = { n: { N: '1.5' }, long: { N: '0.${'1'.repeat(30)}' } };
    table({ send: async () => ({ Item }) }, 'items').key('id').get({ id: 1 }).then(({ n, long }) => console.log(n, long.constructor.name));`;
  writeFiles(consumer, { 'older.cjs': await bundle(use, { alias, format: 'cjs', minify: false }) });
  assert.match(succeed('node', ['older.cjs'], consumer), /^1\.5 _?NumberValue\n$/);
});

test('a mock of the SDK needs only the commands that are used', () => {
  writeFiles(consumer, {
    'partial.cjs': `class GetItemCommand {}
      const id = require.resolve('@aws-sdk/client-dynamodb');
      require.cache[id] = { id, loaded: true, exports: { GetItemCommand } };
      const send = async (command) => ({ Item: { mocked: { BOOL: command instanceof GetItemCommand } } });
      require('dynamodb-xspec/sdk').table({ send }, 'items').key('id').get({ id: 1 }).then(console.log);`,
  });
  assert.equal(succeed('node', ['partial.cjs'], consumer), '{ mocked: true }\n');
});

test('npm may use the util-dynamodb that is installed, and brings one where none is', () => {
  // As a required peer, npm would take its newest release, which refuses an older client.
  const { dependencies, peerDependenciesMeta } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  assert.deepEqual(
    [Object.keys(dependencies), peerDependenciesMeta],
    [['@aws-sdk/util-dynamodb'], { '@aws-sdk/util-dynamodb': { optional: true } }],
  );
});

test('imports run one way', () => {
  const sdk =
    'support extensions mapping definition rules keys requests reads writes batches queries transactions table'.split(
      ' ',
    );
  const layers = [
    'model',
    'operands',
    'builder',
    'parse',
    'evaluate',
    'changes',
    ...sdk.map((part) => `sdk/${part}`),
  ];
  const source = join(root, 'src');
  const levelOf = (file) => layers.findLastIndex((layer) => file.startsWith(`${layer}/`));
  const files = readdirSync(source, { recursive: true }).filter(
    (name) => /\/.*\.ts$/.test(name) && !/(index|nameable)\.ts$/.test(name),
  );
  for (const file of files) {
    assert.ok(levelOf(file) >= 0, `${file} is in no layer`);
    for (const [, from] of readFileSync(join(source, file), 'utf8').matchAll(/from '([^']+)';$/gm)) {
      const allowed = from.startsWith('.')
        ? levelOf(join(dirname(file), from)) <= levelOf(file)
        : file.startsWith('sdk/');
      assert.ok(allowed, `${file} imports ${from}`);
    }
  }
});

test('no file imports in a circle, and derived attributes have one entry', () => {
  const source = join(root, 'src');
  const importsOf = (file) =>
    [...readFileSync(join(source, file), 'utf8').matchAll(/from '(\.[^']+)\.js';$/gm)].map(([, from]) =>
      join(dirname(file), `${from}.ts`),
    );
  const checked = new Set();
  function visit(file, trail) {
    assert.ok(!trail.includes(file), [...trail, file].join(' → '));
    if (checked.has(file)) return;
    checked.add(file);
    for (const next of importsOf(file)) {
      const entersDerived = next.includes('/derived/') && !file.includes('/derived/');
      assert.ok(!entersDerived || next.endsWith('/index.ts'), `${file} imports ${next}`);
      visit(next, [...trail, file]);
    }
  }
  for (const entry of ['index.ts', 'sdk/index.ts']) visit(entry, []);
  assert.ok(checked.size > 150);
});

test('isXspecError knows the errors of the other build', () => {
  writeFiles(consumer, {
    'errors.cjs': `const one = require('dynamodb-xspec');
      import('dynamodb-xspec').then((other) => { try { one.S(''); } catch (error) {
        console.log(error instanceof other.XspecError, other.isXspecError(error, 'invalid-path')); } });`,
  });
  assert.equal(succeed('node', ['errors.cjs'], consumer), 'false true\n');
});

test.run();
