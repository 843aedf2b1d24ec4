// docs/api.md has to name all that the packed library offers, and every option needs a doc comment.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as core from 'dynamodb-xspec';
import * as sdk from 'dynamodb-xspec/sdk';
import ts from 'typescript';
import { test } from 'uvu';
import { consumer, root } from '../support/consumer.js';

const page = readFileSync(join(root, 'docs/api.md'), 'utf8');
const missing = (names) => names.filter((name) => !new RegExp(`\`(new )?${name}[\`(<]`).test(page));

const dist = join(consumer, 'node_modules/dynamodb-xspec/dist');
const entries = ['index', 'sdk'].map((entry) => join(dist, `${entry}.d.ts`));
const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });

test('the reference names every export', () => {
  const checker = program.getTypeChecker();
  const names = entries
    .flatMap((file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))))
    .map(({ name }) => name)
    .filter((name) => !name.startsWith('_'));
  assert.ok(names.length > 100);
  assert.deepEqual(missing(names), []);
});

test('the reference names every method of a table, of results, of a builder and of an operand', () => {
  const unkeyed = sdk.table({ send() {} }, 'items');
  const items = unkeyed.key('id').only('type', 'a');
  const methodsOf = (instance) => Object.getOwnPropertyNames(Object.getPrototypeOf(instance));
  const names = [
    ...[unkeyed, items, sdk.collection({ items }).scan(), core.track({})].flatMap(Object.keys),
    ...Object.keys(items.tx).map((name) => `tx.${name}`),
    ...[new core.ExpressionSpecBuilder(), core.S('a'), core.S('a').exists()].flatMap(methodsOf),
  ];
  assert.deepEqual(
    missing(names.filter((name) => !['constructor', 'toString', 'toJSON'].includes(name))),
    [],
  );
});

test('every option has a doc comment, and is in the reference', () => {
  const checker = program.getTypeChecker();
  const options = new Set();
  function visit(node) {
    if (ts.isParameter(node) && node.name.getText() === 'options') {
      const type = checker.getNonNullableType(checker.getTypeAtLocation(node));
      for (const option of checker.getApparentType(type).getProperties()) options.add(option);
    }
    ts.forEachChild(node, visit);
  }
  for (const file of program.getSourceFiles()) if (file.fileName.startsWith(dist)) visit(file);

  const names = [...new Set([...options].map(({ name }) => name))];
  assert.ok(names.length > 30, `${names}`);
  const bare = [...options].filter((option) => !option.getDocumentationComment(checker).length);
  assert.deepEqual(
    bare.map(({ name }) => name),
    [],
  );
  assert.deepEqual(
    names.filter((name) => !new RegExp(`[\` ]${name}[\`(:, ]`).test(page)),
    [],
  );
});

test.run();
