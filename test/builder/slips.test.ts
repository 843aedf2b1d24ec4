// Slips that JavaScript lets through, and that would change what is written.

import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import {
  DeleteCommand,
  PutCommand,
  ScanCommand,
  TransactWriteCommand,
  UpdateCommand,
} from '@aws-sdk/lib-dynamodb';
import * as x from 'dynamodb-xspec';
import { marshallSpec } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { documentClient, Key, read, store, TableName } from '../support/dynamo.js';
import { builder, invalidThere, refused, updateSpec } from '../support/expect.js';

const { attribute, L, M, N, S, SS } = x;
const [a, b] = [S('a').exists(), S('b').exists()];

test('a builder cannot stand in for its spec', () => {
  const guarded = builder().withCondition(a);
  refused('invalid-operand', () => new PutCommand({ TableName: 't', Item: {}, ...guarded }));
  refused('invalid-operand', () => Object.assign({}, guarded.clone()));
  refused('invalid-operand', () => marshallSpec(guarded));
  refused('invalid-operand', () => x.parseSpec(guarded));
});

test('DynamoDB refuses a request into which a condition or an action was spread', async () => {
  const [mine, count] = [S('owner').eq('you'), N('n').add(1)];
  const target = { TableName, Key };
  await store({ owner: 'me' });
  for (const command of [
    new DeleteCommand({ ...target, ...mine }),
    new PutCommand({ TableName, Item: Key, ...mine }),
    new UpdateCommand({ ...target, ...count }),
    new UpdateCommand({ ...target, ...mine, ...updateSpec(count) }),
    new UpdateCommand({ ...target, ...updateSpec(count), ...mine }),
    new UpdateCommand({ ...target, ...count, ...builder().withCondition(S('owner').exists()).buildForPut() }),
    new ScanCommand({ TableName, ...mine }),
    new TransactWriteCommand({ TransactItems: [{ Delete: { ...target, ...mine } }] }),
  ])
    await invalidThere(documentClient.send(command));
  assert.deepEqual(await read(), { owner: 'me' });
  assert.deepEqual([mine, count, x.diff({}, {})], [S('owner').eq('you'), N('n').add(1), []]);
});

/** Every export, with all the arguments that it takes. The variadic ones drop nothing. */
const FUNCTIONS = {
  ...Object.fromEntries(
    'S N B BOOL NULL SS NS BS L M attribute remove'.split(' ').map((name) => [name, ['a']]),
  ),
  applyUpdate: [[], {}],
  attribute_exists: ['a'],
  attribute_not_exists: ['a'],
  attribute_type: ['a', 'S'],
  diff: [{}, {}],
  explain: [a, {}],
  forUpdate: [N('n').add(1), a],
  forParents: [N('m.n').add(1), a],
  forPut: [a],
  forDelete: [a],
  forCheck: [a],
  forGet: [['a']],
  forScan: [{}],
  forQuery: [S('a').eq('a'), {}],
  if_not_exists: ['a', 1],
  itemSize: [{}],
  list_append: ['a', 1],
  matches: [a, {}],
  mergePatch: [{}, {}],
  minus: [1, N('a')],
  not: [a],
  parenthesize: [a],
  parseCondition: ['a = b', {}],
  parseProjection: ['a', {}],
  parseSpec: [{}],
  parseUpdate: ['REMOVE a', {}],
  paths: [],
  project: [['a'], {}],
  setAll: [{}],
  track: [{}],
};

test('no free function drops an argument', () => {
  const others = ['ExpressionSpecBuilder', 'XspecError', 'and', 'isXspecError', 'or'];
  assert.deepEqual([...Object.keys(FUNCTIONS), ...others].sort(), Object.keys(x).sort());
  for (const [name, args] of Object.entries(FUNCTIONS)) {
    x[name](...args, undefined);
    refused('invalid-operand', () => x[name](...args, 'b'));
  }
  refused('invalid-operand', () => new x.ExpressionSpecBuilder(a));
});

test('no method drops an argument', () => {
  const one = (names, ...args) => names.split(' ').map((name) => [name, args]);
  for (const [make, calls] of [
    [() => attribute('a'), one('exists notExists size remove')],
    [
      () => attribute('a'),
      one('eq ne lt le gt ge contains ifNotExists plus minus set setIfNotExists add', 1),
    ],
    [() => S('a'), [...one('beginsWith hasType', 'S'), ...one('between', 'a', 'b')]],
    [() => M('a'), one('setAll', {})],
    [() => a, one('negate')],
    [builder, [...one('withCondition addCondition withKeyCondition', a), ...one('addProjection', 'a')]],
    [builder, one('clone buildForPut buildForDeleteItem buildForGetItem buildForQuery buildForScan')],
    [() => builder().addUpdate(x.remove('a')), one('buildForUpdate')],
    [() => builder().withCondition(a), one('buildForConditionCheck')],
    [() => x.track({}), one('isModified', 'a')],
  ]) {
    for (const [name, args] of calls) {
      make()[name](...args);
      for (const extra of [b, 'b', 0, false]) refused('invalid-operand', () => make()[name](...args, extra));
    }
  }
});

test('remove with an argument points to the call that was meant', () => {
  assert.match(refused('invalid-operand', () => SS('tags').remove('b')).message, /delete\(member\)/);
  assert.match(refused('invalid-operand', () => L('l').remove(0)).message, /by its index/);
});

test('functions still serve as callbacks', () => {
  const names = ['a', 'b'];
  assert.equal(`${names.map(S)} ${Array.from(new Set(names), N)}`, 'a,b a,b');
  assert.equal(updateSpec(names.map(x.remove)).UpdateExpression, 'REMOVE #0, #1');
  assert.equal(`${[a, b].map(x.not)}`, 'NOT attribute_exists(a),NOT attribute_exists(b)');
  const built = builder();
  new Set([a, b]).forEach(built.addCondition, built);
  assert.equal(built.buildForPut().ConditionExpression, 'attribute_exists(#0) AND attribute_exists(#1)');
});

test('parseSpec refuses what it would drop', () => {
  const input = { TableName: 't', Key: { k: '1' }, UpdateExpression: 'REMOVE a' };
  for (const wrapped of [new UpdateCommand(input), { Update: input }, [input], Promise.resolve(input), a]) {
    refused('invalid-value', () => x.parseSpec(wrapped));
  }
  const fields =
    'Expected AttributeUpdates KeyConditions QueryFilter ScanFilter AttributesToGet ConditionalOperator';
  for (const field of [...fields.split(' '), 'SearchExpression', 'conditionExpression']) {
    refused('unused-part', () => x.parseSpec({ ...input, [field]: {} }));
    assert.ok(x.parseSpec({ ...input, [field]: undefined }).hasUpdates);
  }
});

test('marshalled values are refused where they can be told from maps', () => {
  const spec = updateSpec(M('m').set({ S: 'x' }));
  assert.deepEqual(marshallSpec(spec).ExpressionAttributeValues, { ':0': { M: { S: { S: 'x' } } } });
  for (const plain of [spec, { TableName: 't', Key: { k: '1' }, ...spec }]) {
    assert.deepEqual(x.parseSpec(plain).buildForUpdate(), spec);
  }
  for (const low of [
    marshallSpec(spec),
    { ...marshallSpec(spec) },
    { Key: { k: { S: '1' } }, ...spec },
    { TableName: 't', ...spec },
  ]) {
    refused('invalid-value', () => x.parseSpec(low));
    refused('invalid-value', () => x.parseUpdate(low.UpdateExpression, low));
    refused('invalid-value', () => marshallSpec(low));
  }
});

test('operands, conditions, actions and builders print as their text', () => {
  for (const [printable, text] of [
    [N('a.b').plus(1), 'a.b + 1'],
    [a.and(b), 'attribute_exists(a) AND attribute_exists(b)'],
    [N('n').add(2n), 'ADD n 2'],
    [builder().addUpdate(x.remove('a')).withCondition(b), 'update: REMOVE a; condition: attribute_exists(b)'],
    [builder(), 'no expression'],
  ]) {
    assert.deepEqual([inspect(printable), JSON.parse(JSON.stringify(printable))], [text, text]);
  }
});

test('an error prints no stored value, and its fields stay readable', () => {
  const item = { password: 'secret', big: 1n };
  const cause = Object.assign(new Error('refused'), { Item: item });
  const error = new x.XspecError('condition-failed', 'Cannot.', {
    item,
    failed: [{ actual: 'secret' }],
    cause,
  });
  // Node prints an uncaught error without custom inspection.
  for (const text of [
    inspect(error, { depth: 9, customInspect: false, showHidden: true }),
    JSON.stringify(error),
  ]) {
    assert.match(text, /condition-failed/);
    assert.doesNotMatch(text, /secret/);
  }
  assert.deepEqual([error.item, error.cause, error.failed.length], [item, cause, 1]);
});

test.run();
