// What we refuse beside the same request written by hand, which DynamoDB Local must refuse too.
import assert from 'node:assert/strict';
import { QueryCommand } from '@aws-sdk/lib-dynamodb';
import * as x from 'dynamodb-xspec';
import { test } from 'uvu';
import { createTable, decide, documentClient, read, update } from '../support/dynamo.js';
import {
  builder,
  bytes,
  conditionSpec,
  invalidThere,
  refused,
  times,
  updateSpec,
} from '../support/expect.js';

const { attribute, BOOL, L, M, N, S, SS } = x;
const item = { a: 1, b: 2, s: 'x', l: [1], m: { x: 1 } };
const byHand = (field, text, values) => ({
  [field]: text,
  ...(values.length && {
    ExpressionAttributeValues: Object.fromEntries(values.map((value, i) => [`:${i}`, value])),
  }),
});

for (const [call, text, ...values] of [
  [() => N('a').eq(N('a')), 'a = a'],
  [() => N('a').between(N('a'), N('b')), 'a BETWEEN a AND b'],
  [() => N('a').in(N('b'), attribute(['a'])), 'a IN (b, a)'],
  [() => S('s').contains(S('s')), 'contains(s, s)'],
  [() => S('s').beginsWith(S('s')), 'begins_with(s, s)'],
  [() => N('a').between(10, 9), 'a BETWEEN :0 AND :1', 10, 9],
  [() => N('a').between(2n ** 60n + 1n, 2n ** 60n), 'a BETWEEN :0 AND :1', 2n ** 60n + 1n, 2n ** 60n],
  [() => S('s').between('😀', '\uffff'), 's BETWEEN :0 AND :1', '😀', '\uffff'],
  [() => x.B('s').between(bytes(200), bytes(1)), 's BETWEEN :0 AND :1', bytes(200), bytes(1)],
  [() => attribute('a').between(1, 'z'), 'a BETWEEN :0 AND :1', 1, 'z'],
  [() => attribute('a').between(N('b'), true), 'a BETWEEN b AND :0', true],
  [() => attribute('a').lt(true), 'a < :0', true],
  [() => attribute('a').le(null), 'a <= :0', null],
  [() => attribute('a').gt({}), 'a > :0', {}],
  [() => attribute('a').ge([1]), 'a >= :0', [1]],
  [() => attribute('a').beginsWith(1), 'begins_with(a, :0)', 1],
  [() => attribute('s').beginsWith(L('l').size()), 'begins_with(s, size(l))'],
  [() => S('s').hasType('STRING'), 'attribute_type(s, :0)', 'STRING'],
  [() => S('s').hasType(S('b')), 'attribute_type(s, b)'],
  [() => S('s').size().size().eq(1), 'size(size(s)) = :0', 1],
  [() => S('s').size().exists(), 'attribute_exists(size(s))'],
  [() => N('a').eq(N('b').ifNotExists(1)), 'a = if_not_exists(b, :0)', 1],
  [() => N('a').plus(1).eq(N('b')), 'a + :0 = b', 1],
]) {
  test(`the condition ${text} is refused here and there`, async () => {
    refused('invalid-operand', call);
    await invalidThere(decide(item, byHand('ConditionExpression', text, values)));
  });
}

for (const [code, call, text, ...values] of [
  ['invalid-operand', () => N('a').setIfNotExists(N('a')), 'SET a = if_not_exists(a, a)'],
  ['invalid-operand', () => N('a').set(N('a').plus(N('b')).plus(N('b'))), 'SET a = a + b + b'],
  ['invalid-operand', () => N('a').set(N('a').plus(N('b').minus(N('b')))), 'SET a = a + (b - b)'],
  ['invalid-operand', () => N('a').setIfNotExists(N('b').plus(N('b'))), 'SET a = if_not_exists(a, b + b)'],
  [
    'invalid-operand',
    () => L('l').set(L('l').listAppend(L('l')).listAppend(L('l'))),
    'SET l = list_append(list_append(l, l), l)',
  ],
  [
    'invalid-operand',
    () => L('z').setIfNotExists(L('l').listAppend(L('l'))),
    'SET z = if_not_exists(z, list_append(l, l))',
  ],
  ['invalid-operand', () => N('a').set(S('s').size()), 'SET a = size(s)'],
  ['invalid-operand', () => N('a').set(N('a').plus(S('s').size())), 'SET a = a + size(s)'],
  [
    'invalid-operand',
    () => N('a').ifNotExists(1).ifNotExists(1),
    'SET a = if_not_exists(if_not_exists(a, :0), :0)',
    1,
  ],
  ['invalid-operand', () => attribute('a').set(attribute('a').plus('x')), 'SET a = a + :0', 'x'],
  ['invalid-operand', () => N('a').add(N('b')), 'ADD a b'],
  ['invalid-operand', () => S('s').add('x'), 'ADD s :0', 'x'],
  ['invalid-operand', () => SS('z').delete(SS('b')), 'DELETE z b'],
  ['invalid-operand', () => N('a').delete(1), 'DELETE a :0', 1],
  ['invalid-value', () => N('a').set(x.minus(10n ** 30n, 1e-30)), 'SET a = :0 - :1', 10n ** 30n, 1e-30],
  ['invalid-value', () => M('m').set({ '': 1 }), 'SET m = :0', { '': 1 }],
  ['overlapping-paths', () => [N('a').set(1), N('a').add(1)], 'SET a = :0 ADD a :0', 1],
  ['overlapping-paths', () => [x.remove('m'), N('m.x').set(1)], 'REMOVE m SET m.x = :0', 1],
  ['overlapping-paths', () => [x.remove('m.x.y'), x.remove('m.x')], 'REMOVE m.x.y, m.x'],
  ['overlapping-paths', () => [x.remove('l[0]'), x.remove('l.x')], 'REMOVE l[0], l.x'],
  ['overlapping-paths', () => new Array(2).fill(x.remove('a')), 'REMOVE a, a'],
]) {
  test(`the update ${text} is refused here and there`, async () => {
    refused(code, () => updateSpec(call()));
    await invalidThere(update(item, byHand('UpdateExpression', text, values)));
  });
}

test('the same path twice is fine where DynamoDB allows it', async () => {
  const spec = builder()
    .addUpdate(N('a').set(N('a').plus(N('a'))), L('l').set(L('l').listAppend(L('l'))))
    .addUpdate(N('c').set(N('c').ifNotExists(N('d').ifNotExists(N('b')))))
    .withCondition(
      L('l')
        .size()
        .eq(L('l').size())
        .and(N('m.x').ne(N(['m.x']))),
    )
    .buildForUpdate();
  assert.deepEqual(await update(item, spec), { ...item, a: 2, l: [1, 1], c: 2 });
});

test('bounds order as DynamoDB orders them', async () => {
  assert.equal(await decide({ s: '\uffff' }, conditionSpec(S('s').between('\uffff', '😀'))), true);
  assert.equal(await decide({ n: 9 }, conditionSpec(N('n').between(9n, 10))), true);
});

test('an overlap names both paths', () => {
  const error = refused('overlapping-paths', () => updateSpec(x.remove('m'), N('m.k').set(1)));
  assert.match(error.message, /both m and m\.k/);
  assert.deepEqual(error.path, ['m', 'k']);
});

test('a projection cannot use one attribute as both list and map', async () => {
  refused('overlapping-paths', () => builder().addProjections('l[0]', 'l.x').buildForGetItem());
  await invalidThere(read({ ProjectionExpression: 'l[0], l.x' }));
});

test('operands of different types do not mix, and a method of another type is refused', () => {
  for (const call of [
    () => S('a').eq(N('b')),
    () => S('a').set(N('b').plus(1)),
    () => N('a').set(x.if_not_exists('b', 'text')),
    () => BOOL('a').lt(true),
    () => N('a').size(),
    () => x.if_not_exists('a', 'x', 'y'),
    () => x.list_append('a', 'x', 'y'),
    () => attribute('a').append('list or set?'),
    () => N('a').plus(1).remove(),
  ])
    refused('invalid-operand', call);
});

const TableName = await createTable(['p', 'r']);
const query = (spec) => documentClient.send(new QueryCommand({ TableName, ...spec }));
const p = S('p').eq('x');

for (const [condition, text, ...values] of [
  [p.or(S('r').eq('x')), 'p = :0 OR r = :0', 'x'],
  [p.negate(), 'NOT p = :0', 'x'],
  [S('p').gt('x'), 'p > :0', 'x'],
  [S('p').in('x'), 'p IN (:0)', 'x'],
  [p.and(S('r').ne('x')), 'p = :0 AND r <> :0', 'x'],
  [p.and(S('r').contains('x')), 'p = :0 AND contains(r, :0)', 'x'],
  [p.and(S('r').exists()), 'p = :0 AND attribute_exists(r)', 'x'],
  [p.and(S('r').size().eq(1)), 'p = :0 AND size(r) = :1', 'x', 1],
  [p.and(p), 'p = :0 AND p = :0', 'x'],
  [p.and(S('r').gt('x')).and(S('r').lt('y')), 'p = :0 AND r > :0 AND r < :1', 'x', 'y'],
  [p.and(S('r').gt('x')).and(S('q').lt('y')), 'p = :0 AND r > :0 AND q < :1', 'x', 'y'],
  [S('p.x').eq('x'), 'p.x = :0', 'x'],
  [S('p').eq(S('r')), 'p = r'],
  [S('p').eq(''), 'p = :0', ''],
  [p.and(S('r').beginsWith('')), 'p = :0 AND begins_with(r, :1)', 'x', ''],
  [BOOL('p').eq(true), 'p = :0', true],
  [x.and(...times(9, (i) => S(`a${i}`).eq('x'))), times(9, (i) => `a${i} = :0`).join(' AND '), 'x'],
]) {
  test(`the key condition ${text} is refused here and there`, async () => {
    refused('invalid-key-condition', () => builder().withKeyCondition(condition).buildForQuery());
    await invalidThere(query(byHand('KeyConditionExpression', text, values)));
  });
}

test('every kind of range is a key condition', async () => {
  const r = S('r');
  for (const range of [
    r.eq('a'),
    r.lt('a'),
    r.le('a'),
    r.gt('a'),
    r.ge('a'),
    r.between('a', 'b'),
    r.beginsWith('a'),
  ]) {
    assert.equal(
      (
        await query(
          builder()
            .withKeyCondition(x.parenthesize(range.and(p)))
            .buildForQuery(),
        )
      ).Count,
      0,
    );
  }
});

test("a query's filter cannot name an attribute of its key condition", async () => {
  for (const [filter, FilterExpression] of [
    [S('p').exists(), 'attribute_exists(p)'],
    [S('a').eq(S('p.x')), 'a = p.x'],
  ]) {
    refused('invalid-key-condition', () =>
      builder().withKeyCondition(p).withCondition(filter).buildForQuery(),
    );
    await invalidThere(query({ ...byHand('KeyConditionExpression', 'p = :0', ['x']), FilterExpression }));
  }
});

test('isXspecError takes the errors of the library, with any of the codes that it is given', () => {
  const error = refused('invalid-path', () => x.S(''));
  const lookalike = { name: 'XspecError', code: 'invalid-path' };
  assert.deepEqual(
    [[], ['invalid-path'], ['syntax', 'invalid-path'], ['syntax']].map((codes) =>
      x.isXspecError(error, ...codes),
    ),
    [true, true, true, false],
  );
  const others = [
    undefined,
    null,
    'invalid-path',
    lookalike,
    Object.assign(new Error(), { code: 'invalid-path' }),
  ];
  assert.deepEqual([...others, error].filter(x.isXspecError), [error]);
  for (const code of [['syntax'], undefined]) refused('invalid-operand', () => x.isXspecError(error, code));
});

test.run();
