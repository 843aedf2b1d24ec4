import assert from 'node:assert/strict';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import * as x from 'dynamodb-xspec';
import { test } from 'uvu';
import { builder, bytes, conditionSpec, refused, times, updateSpec } from '../support/expect.js';

const { and, attribute, L, M, N, not, or, parenthesize, S, SS } = x;
const [a, b, c] = ['a', 'b', 'c'].map((name) => N(name).eq(1));
const text = (condition) => conditionSpec(condition).ConditionExpression;

test("Java's example comes out byte for byte", () => {
  const spec = builder()
    .addUpdate(S('mapAttr.colors[0]').set('red'))
    .addUpdate(S('mapAttr.colors[1]').set('blue'))
    .addUpdate(L('mapAttr.members').set(L('mapAttr.members').listAppend('marry', 'liza')))
    .addUpdate(SS('mapAttr.countries').append('cn', 'uk'))
    .addUpdate(SS('mapAttr.brands').delete('Facebook', 'LinkedIn'))
    .addUpdate(attribute('mapAttr.foo').remove())
    .buildForUpdate();
  assert.deepEqual(spec, {
    UpdateExpression:
      'SET #0.#1[0] = :0, #0.#1[1] = :1, #0.#2 = list_append(#0.#2, :2) ADD #0.#3 :3 DELETE #0.#4 :4 REMOVE #0.#5',
    ExpressionAttributeNames: {
      '#0': 'mapAttr',
      '#1': 'colors',
      '#2': 'members',
      '#3': 'countries',
      '#4': 'brands',
      '#5': 'foo',
    },
    ExpressionAttributeValues: {
      ':0': 'red',
      ':1': 'blue',
      ':2': ['marry', 'liza'],
      ':3': new Set(['cn', 'uk']),
      ':4': new Set(['Facebook', 'LinkedIn']),
    },
  });
});

test('clauses stand as first added, and numbering follows the final text', () => {
  const spec = builder()
    .withCondition(S('z').eq('last'))
    .addUpdate(x.remove('a'), N('b').set(1), x.remove('c'), N('d').add(2), N('e').set(3))
    .buildForUpdate();
  assert.equal(spec.UpdateExpression, 'REMOVE #0, #1 SET #2 = :0, #3 = :1 ADD #4 :2');
  assert.equal(spec.ConditionExpression, '#5 = :3');
  assert.deepEqual(Object.values(spec.ExpressionAttributeNames), ['a', 'c', 'b', 'e', 'd', 'z']);
});

test('a query numbers its key condition, then its filter, then its projection', () => {
  const spec = builder()
    .addProjections('p', 'f')
    .withCondition(N('f').gt(1))
    .withKeyCondition(S('k').eq('x'))
    .buildForQuery();
  assert.deepEqual(spec, {
    KeyConditionExpression: '#0 = :0',
    FilterExpression: '#1 > :1',
    ProjectionExpression: '#2, #1',
    ExpressionAttributeNames: { '#0': 'k', '#1': 'f', '#2': 'p' },
    ExpressionAttributeValues: { ':0': 'x', ':1': 1 },
  });
});

test('parentheses stand exactly where the rules put them', () => {
  const cases = [
    [a.or(b).and(c), '(a OR b) AND c'],
    [a.and(b.or(c)), 'a AND (b OR c)'],
    [a.and(b).or(c), 'a AND b OR c'],
    [a.or(b.and(c)), 'a OR b AND c'],
    [a.or(b).or(c), 'a OR b OR c'],
    [a.or(b.or(c)), 'a OR (b OR c)'],
    [a.and(b.and(c)), 'a AND b AND c'],
    [not(a), 'NOT a'],
    [not(a).and(b), 'NOT a AND b'],
    [not(and(a, b)), 'NOT (a AND b)'],
    [or(a, b).negate(), 'NOT (a OR b)'],
    [not(not(a)), 'NOT (NOT a)'],
    [and(a, and(b)), 'a AND b'],
    [parenthesize(parenthesize(a)), '(a)'],
    [parenthesize(or(a, b)).and(c), '(a OR b) AND c'],
    [not(parenthesize(and(a, b))), 'NOT (a AND b)'],
  ];
  for (const [condition, expected] of cases) {
    assert.equal(
      text(condition).replace(/#(\d) = :0/g, (_, i) => 'abc'[i]),
      expected,
    );
  }
});

test('functions and operators are spelt as in Java', () => {
  assert.equal(text(N('a').between(1, 2)), '#0 BETWEEN :0 AND :1');
  assert.equal(text(not(N('a').in(1, 2, 3))), 'NOT #0 IN (:0, :1, :2)');
  assert.equal(text(S('a').size().lt(S('b').size())), 'size(#0) < size(#1)');
  assert.equal(text(S('a').hasType('S')), 'attribute_type(#0, :0)');
  assert.equal(
    updateSpec(N('a').set(N('a').ifNotExists(0).plus(1))).UpdateExpression,
    'SET #0 = if_not_exists(#0,:0) + :1',
  );
  assert.equal(
    updateSpec(L('a').append(1)).UpdateExpression,
    'SET #0 = list_append(if_not_exists(#0,:0), :1)',
  );
  assert.equal(
    updateSpec(L('a').prepend(1)).UpdateExpression,
    'SET #0 = list_append(:0, if_not_exists(#0,:1))',
  );
});

test('more than 100 candidates become INs joined by OR, which stay one term under AND', () => {
  const split = text(
    N('a')
      .in(times(201, (i) => i))
      .and(b),
  );
  assert.match(
    split,
    /^\(#0 IN \(:0, .*, :99\) OR #0 IN \(:100, .*, :199\) OR #0 IN \(:200\)\) AND #1 = :1$/,
  );
});

const placeholdersFor = (...values) =>
  Object.keys(updateSpec(values.map((value, i) => attribute(`a${i}`).set(value))).ExpressionAttributeValues)
    .length;

test('equal values share a placeholder, whatever their form or order', () => {
  assert.equal(placeholdersFor(1, 1n, NumberValue.from('1.0'), NumberValue.from('10e-1')), 1);
  assert.equal(placeholdersFor(0, -0, 0n), 1);
  assert.equal(placeholdersFor(2n ** 60n + 1n, NumberValue.from(`${2n ** 60n + 1n}.0`)), 1);
  assert.equal(placeholdersFor(new Set(['a', 'b']), new Set(['b', 'a'])), 1);
  assert.equal(
    placeholdersFor({ a: 1, b: [2] }, { b: [2n], a: 1 }, new Map(Object.entries({ b: [2], a: 1 }))),
    1,
  );
  assert.equal(placeholdersFor(bytes(1, 2), Buffer.from([1, 2])), 1);
});

test('values that only look alike get their own placeholders', () => {
  const values = [
    ...[
      7,
      '7',
      true,
      'true',
      null,
      'null',
      '',
      [],
      {},
      '[]',
      bytes(),
      bytes(7),
      [7],
      ['7'],
      new Set([7]),
      new Set(['7']),
    ],
    ...[
      [1, 2],
      [2, 1],
      ['a', 'b'],
      ['a", "b'],
      { a: 'b' },
      { b: 'a' },
      bytes(1, 23),
      bytes(12, 3),
      [[]],
      [{}],
    ],
    ...[
      2n ** 53n,
      2n ** 53n + 1n,
      0.1,
      NumberValue.from('0.10000000000000000001'),
      [2n ** 53n],
      [2n ** 53n + 1n],
    ],
  ];
  assert.equal(placeholdersFor(...values), values.length);
});

test('what is absent has no key', () => {
  assert.deepEqual(
    builder().addUpdate(x.remove('a')).withCondition(x.attribute_exists('a')).buildForUpdate(),
    {
      UpdateExpression: 'REMOVE #0',
      ConditionExpression: 'attribute_exists(#0)',
      ExpressionAttributeNames: { '#0': 'a' },
    },
  );
  for (const operation of ['Put', 'DeleteItem', 'GetItem', 'Query', 'Scan']) {
    assert.deepEqual(builder()[`buildFor${operation}`](), {});
  }
});

test('nothing to do leaves no clause and no placeholder', () => {
  const nothing = [
    x.setAll({}),
    x.setAll({ a: undefined }),
    SS('s').append(),
    SS('s').delete([]),
    L('l').append(),
    undefined,
    [],
  ];
  assert.equal(builder().addUpdate(...nothing).hasUpdates, false);
  assert.deepEqual(updateSpec(nothing, x.remove('a')), updateSpec(x.remove('a')));
});

test('and and or skip undefined, and or of nothing is an error', () => {
  assert.equal(and(), undefined);
  assert.equal(and(undefined, undefined), undefined);
  assert.equal(text(or(undefined, a, undefined).and(undefined)), '#0 = :0');
  refused('empty-expression', () => or(undefined));
});

test('withCondition replaces, and addCondition narrows', () => {
  const filter = (chain) => chain.buildForScan().FilterExpression;
  assert.equal(filter(builder().withCondition(a).withCondition(undefined)), undefined);
  assert.equal(
    filter(builder().withCondition(c).withCondition(or(a, b)).addCondition(undefined).addCondition(c)),
    '(#0 = :0 OR #1 = :0) AND #2 = :0',
  );
});

test('a projection drops repeats and covered paths, and keeps its order', () => {
  const reused = S('z');
  const spec = builder()
    .addProjections('m.a', reused, 'l[0]', 'l.x', 'm', reused, ['m', 'b'])
    .addProjection('l')
    .buildForGetItem();
  assert.deepEqual(spec, {
    ProjectionExpression: '#0, #1, #2',
    ExpressionAttributeNames: { '#0': 'z', '#1': 'm', '#2': 'l' },
  });
});

test('a part that the operation cannot carry is an error', () => {
  const parts = {
    actions: [(chain) => chain.addUpdate(x.remove('z')), ['Update']],
    key: [(chain) => chain.withKeyCondition(S('k').eq('x')), ['Query']],
    condition: [
      (chain) => chain.withCondition(a),
      ['Update', 'Put', 'DeleteItem', 'ConditionCheck', 'Query', 'Scan'],
    ],
    projection: [(chain) => chain.addProjection('p'), ['GetItem', 'Query', 'Scan']],
  };
  for (const [add, carriers] of Object.values(parts)) {
    for (const operation of ['Update', 'Put', 'DeleteItem', 'ConditionCheck', 'GetItem', 'Query', 'Scan']) {
      if (!carriers.includes(operation))
        refused('unused-part', () => add(builder())[`buildFor${operation}`]());
    }
  }
  refused('empty-expression', () => builder().withCondition(a).buildForUpdate());
  refused('empty-expression', () => builder().buildForConditionCheck());
});

test('a call with one bad argument adds nothing', () => {
  const chain = builder();
  refused('invalid-operand', () => chain.addUpdate(x.remove('a'), a));
  refused('invalid-path', () => chain.addProjections('a', ''));
  assert.deepEqual(chain.buildForScan(), {});
});

test('nodes read well in a log', () => {
  assert.equal(`${N('age').ge(18).and(S('name').beginsWith('A'))}`, 'age >= 18 AND begins_with(name, "A")');
  assert.equal(
    `${M(['prefs', 'a.b', 2]).set({ on: [true, null, 2n ** 64n] })}`,
    'SET prefs["a.b"][2] = {"on": [true, null, 18446744073709551616]}',
  );
  assert.equal(`${SS('tags').append('a', 'b')}`, 'ADD tags <<"a", "b">>');
  assert.equal(`${N('a').plus(1)}`, 'a + 1');
});

test.run();
