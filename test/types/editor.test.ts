// What an editor shows of the packed library: the hover of every call, and the errors of common mistakes.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import * as core from 'dynamodb-xspec';
import * as sdk from 'dynamodb-xspec/sdk';
import ts from 'typescript';
import { test } from 'uvu';
import { promised } from '../package/promised.js';
import { consumer } from '../support/consumer.js';
import { CALLS, CALLS_OF_A_RICH_TABLE, CALLS_THAT_SHOW_TABLES } from './editor/calls.js';
import { MISTAKES } from './editor/mistakes.js';
import { PROGRAM } from './editor/program.js';
import { editorOn } from './editor/service.js';

const editor = editorOn(join(consumer, 'hovering.ts'));

/** For each call, the name that it calls and the hover of that name. */
function hoversOf(calls) {
  const text = PROGRAM + calls.join(';\n');
  assert.deepEqual(editor.errors(text), []);
  const statements = ts
    .createSourceFile('calls.ts', text, ts.ScriptTarget.Latest)
    .statements.slice(-calls.length);
  return statements.map(({ expression: { expression: called } }, i) => ({
    call: calls[i],
    name: (called.name ?? called).text,
    hover: editor.hover(text, called.end - 1),
  }));
}

const longerThan = (most, hovers) => hovers.filter(({ hover }) => hover.length > most);

test('every function and every method is among the calls', () => {
  const called = hoversOf([...CALLS, ...CALLS_THAT_SHOW_TABLES]).map(({ name }) => name);
  const functions = Object.entries({ ...core, ...sdk }).filter(([, value]) => typeof value === 'function');
  const methods = promised().flatMap(
    (line) =>
      /^\w+ (?:\w+Operand|Condition|\w+Builder|Paths|\w*Table|TransactionActions|Collection|\w*Results) (\w+)$/.exec(
        line,
      )?.[1] ?? [],
  );
  const notCalled = [...functions.map(([name]) => name), ...methods].filter((name) => !called.includes(name));
  assert.deepEqual([...new Set(notCalled)].sort(), [
    'ExpressionAttributeNames',
    'ExpressionSpecBuilder',
    'XspecError',
    'hasUpdates',
    'tx',
  ]);
});

test('no hover of a call is longer than 400 characters', () => {
  assert.deepEqual(longerThan(400, hoversOf(CALLS)), []);
});

test('a converter beside composed keys and indexes makes no hover longer than 500 characters', () => {
  assert.deepEqual(longerThan(500, hoversOf(CALLS_OF_A_RICH_TABLE)), []);
});

test('a hover that shows the whole type of a table has at most 400 other characters', () => {
  const withoutTables = hoversOf(CALLS_THAT_SHOW_TABLES).map(({ call, hover }) => ({
    call,
    hover: hover.replace(/Table<.*?Layout<[^>]*>>/gs, 'Table'),
  }));
  assert.deepEqual(longerThan(400, withoutTables), []);
});

const wrong = PROGRAM + MISTAKES.map(([code]) => code).join(';\n');
const allErrors = editor.errors(wrong);

for (const [code, blamed, words] of MISTAKES) {
  test(`${code} gets one error of at most 500 characters, which points at ${blamed}`, () => {
    const from = wrong.indexOf(`\n${code}`, PROGRAM.length - 1);
    const errors = allErrors.filter(({ start }) => start > from && start <= from + code.length);
    assert.deepEqual(
      errors.map((error) => error.blamed),
      [blamed],
    );
    const [{ message }] = errors;
    assert.ok(message.length <= 500 && message.split('\n')[0].includes(words), message);
  });
}

test.run();
