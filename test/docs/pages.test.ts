// The TypeScript blocks of a page, joined, are one program. It must compile against the packed library,
// and print exactly its `// →` lines. A line under `// @ts-expect-error text` must fail with that text.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as library from 'dynamodb-xspec';
import { test } from 'uvu';
import { consumer, root, STRICT, succeed, tsc, writeFiles } from '../support/consumer.js';
import { createTable, localEnvironment, newClient } from '../support/dynamo.js';
import { bytes, conditionSpec, updateSpec } from '../support/expect.js';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'bench/README.md',
  ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
].map((file) => {
  const text = readFileSync(join(root, file), 'utf8');
  const code = [...text.matchAll(/^```ts\n(.*?)^```/gms)].map((match) => match[1]).join('\n');
  return { file, text, code, name: basename(file, '.md').toLowerCase() };
});
const programs = pages.filter(({ code }) => code);

function compile(folder, change) {
  writeFiles(
    join(consumer, folder),
    Object.fromEntries(programs.map(({ name, code }) => [`${name}.ts`, change(code)])),
  );
  return tsc('typescript', join(consumer, folder), { compilerOptions: STRICT });
}

test('every example compiles, but for the lines that must not', () => {
  const { status, output } = compile('docs', (code) => code.replace(/\/\/ @ts-expect-error.*\n.*/g, ''));
  assert.equal(status, 0, output);
});

test('the compile errors that the docs show are those that the compiler gives', () => {
  const errors = compile('errors', (code) => code.replaceAll('@ts-expect-error', '')).output.split('\n');
  let shown = 0;
  for (const { name, code } of programs) {
    for (const [i, line] of code.split('\n').entries()) {
      const expected = line.split('// @ts-expect-error ')[1];
      if (!expected) continue;
      const error = errors.find((each) => each.startsWith(`${name}.ts(${i + 2},`));
      assert.ok(error?.includes(expected), `${expected}\n${error}`);
      shown++;
    }
  }
  assert.ok(shown >= 5);
});

for (const { file, name, code } of programs) {
  test(`${file} prints what it shows`, async () => {
    // DynamoDB Local keeps a database for each region.
    const client = newClient({ region: name });
    await createTable(
      ['org', 'id'],
      { byStatus: { partition: ['status'], sort: ['age:N'] } },
      'users',
      client,
    );
    await createTable(['id'], {}, 'items', client);
    const byEmail = { partition: ['email'], projection: 'INCLUDE', holds: ['name', 'type'] };
    await createTable(
      ['pk', 'sk'],
      { byEmail, gsi1: { partition: ['gsi1pk'], sort: ['gsi1sk'] } },
      'app',
      client,
    );
    writeFiles(consumer, {
      'one-line.js':
        "import { inspect } from 'node:util'; Object.assign(inspect.defaultOptions, { breakLength: Infinity, compact: true, depth: 9 });",
    });
    const output = succeed(
      'node',
      ['--import', './one-line.js', `docs/${name}.js`],
      consumer,
      localEnvironment(name),
    );
    assert.deepEqual(
      output.split('\n').slice(0, -1),
      [...code.matchAll(/\/\/ → (.*)$/gm)].map((match) => match[1]),
    );
  });
}

function textOf(call) {
  const scope = { ...library, bytes: bytes(1), now: 'now', name: 'Ada' };
  const made = new Function(...Object.keys(scope), `return ${call}`)(...Object.values(scope));
  return made.negate ? conditionSpec(made).ConditionExpression : updateSpec(made).UpdateExpression;
}

test('the calls in the tables of operands, and in doc comments, emit the text beside them', () => {
  const rows = [
    ...pages.find(({ name }) => name === 'operands').text.matchAll(/^\| `(\w+\(.*?)` \| `(.*?#.*?)` \|/gm),
  ];
  const declarations = readdirSync(join(root, 'dist')).filter((name) => name.endsWith('.d.ts'));
  const hovers = declarations.flatMap((name) => [
    ...readFileSync(join(root, 'dist', name), 'utf8').matchAll(/@example (.*) \/\/ (.*#0.*)$/gm),
  ]);
  assert.ok(rows.length > 30 && hovers.length > 30, `${rows.length} rows, ${hovers.length} comments`);
  for (const [, call, text] of [...rows, ...hovers]) assert.equal(textOf(call), text, call);
});

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link leads to a file of the packed library, and to a heading there', () => {
  const packed = join(consumer, 'node_modules/dynamodb-xspec');
  for (const { file, text } of pages) {
    for (const [, link, anchor] of text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = link ? join(packed, dirname(file), link) : join(packed, file);
      assert.ok(existsSync(target), `${file}: ${link}`);
      assert.ok(
        !anchor || anchorsOf(readFileSync(target, 'utf8')).includes(anchor),
        `${file}: ${link}#${anchor}`,
      );
    }
  }
});

test.run();
