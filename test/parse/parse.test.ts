import assert from 'node:assert/strict';
import * as x from 'dynamodb-xspec';
import { marshallSpec } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { decide, update } from '../support/dynamo.js';
import { conditionSpec, invalidThere, refused, times, updateSpec } from '../support/expect.js';

const { parseCondition, parseProjection, parseSpec, parseUpdate } = x;
const NAMES = { '#n': 'a.b', '#_9Z': 'm' };
const VALUES = { ':one': 1, ':2': 2, ':S_s': 'ab', ':type': 'S', ':set': new Set(['x']), ':list': [9] };
const maps = { ExpressionAttributeNames: NAMES, ExpressionAttributeValues: VALUES };
const stored = { n: 1, s: 'abc', size: 3, l: [0, 1], m: { x: 1 }, 'a.b': 2, tags: new Set(['x', 'y']) };

/** DynamoDB refuses placeholders that the text does not use. */
function asTyped(field, text) {
  const used = (map) => {
    const entries = Object.entries(map).filter(([key]) => text.includes(key));
    return entries.length ? Object.fromEntries(entries) : undefined;
  };
  return { [field]: text, ExpressionAttributeNames: used(NAMES), ExpressionAttributeValues: used(VALUES) };
}

for (const [text, reading] of [
  ['n=:one', 'n = 1'],
  ['\tn\r\n<>\r\n:2\n', 'n <> 2'],
  [':2 >= n', '2 >= n'],
  [':one IN (n, s)', '1 IN (n, s)'],
  [':2 between n And #n', '2 BETWEEN n AND ["a.b"]'],
  ['n bEtWeEn :one and :2 and s in(:S_s,:type)', 'n BETWEEN 1 AND 2 AND s IN ("ab", "S")'],
  ['#_9Z . x = l [ 1 ]', 'm.x = l[1]'],
  ['begins_with (s , :S_s) or contains( tags,s )', 'begins_with(s, "ab") OR contains(tags, s)'],
  [
    'attribute_type(s, :type) AND attribute_not_exists (l[5])',
    'attribute_type(s, "S") AND attribute_not_exists(l[5])',
  ],
  ['size (s) = size', 'size(s) = size'],
  ['size(:S_s) > n', 'size("ab") > n'],
  ['contains(:list, n)', 'contains([9], n)'],
  ['not not n = :one', 'NOT (NOT n = 1)'],
  ['NOT n = :2 AND n = :2', 'NOT n = 2 AND n = 2'],
  ['n = :one OR n = :2 AND n = :2', 'n = 1 OR n = 2 AND n = 2'],
  ['(n = :one OR n = :2) AND n = :2', '(n = 1 OR n = 2) AND n = 2'],
  ['((n) = (:one) AND (size((s))) in ((n)))', '(n = 1 AND size(s) IN (n))'],
]) {
  test(`the condition ${JSON.stringify(text)} means what it does to DynamoDB`, async () => {
    const condition = parseCondition(text, maps);
    assert.equal(`${condition}`, reading);
    const expected = await decide(stored, asTyped('ConditionExpression', text));
    assert.equal(x.matches(condition, stored), expected);
    assert.equal(await decide(stored, conditionSpec(condition)), expected);
  });
}

for (const [text, reading] of [
  ['remove l [0],m.x\r\nset\tn=:2-n', 'REMOVE l[0]|REMOVE m.x|SET n = 2 - n'],
  ['Delete tags :set Add n :one, #n :2', 'DELETE tags <<"x">>|ADD n 1|ADD ["a.b"] 2'],
  ['SET l = list_append (:list, if_not_exists (z , l))', 'SET l = list_append([9], if_not_exists(z,l))'],
  ['SET a = (n + :one), b = (n) - (:2), c = (n)', 'SET a = n + 1|SET b = n - 2|SET c = n'],
]) {
  test(`the update ${JSON.stringify(text)} means what it does to DynamoDB`, async () => {
    const actions = parseUpdate(text, maps);
    assert.equal(actions.join('|'), reading);
    assert.deepEqual(
      await update(stored, updateSpec(actions)),
      await update(stored, asTyped('UpdateExpression', text)),
    );
  });
}

test('a projection comes back as segments', () => {
  assert.deepEqual(parseProjection(' a , #n[2] . b,status', maps), [['a'], ['a.b', 2, 'b'], ['status']]);
});

for (const [parse, text, position, message] of [
  [parseCondition, 'n != :one', 2, /<>/],
  [parseCondition, 'n == :one', 2, /Write =/],
  [parseCondition, 's = "secret"', 4, /placeholder such as/],
  [parseCondition, "s = 'secret'", 4, /placeholder such as/],
  [parseCondition, 'n = 4711', 4, /placeholder such as/],
  [parseCondition, 'n = -4711', 4, /placeholder such as/],
  [parseCondition, 's = true', 4, /placeholder such as/],
  [parseCondition, 'n = :missing', 4, /:missing is not defined/],
  [parseCondition, 'n = m.#missing', 6, /#missing is not defined/],
  [parseCondition, '', 0, /expected a path or a value placeholder, found the end/],
  [parseCondition, 'n', 1, /expected one of = <>/],
  [parseCondition, 'n = :one AND', 12, /found the end/],
  [parseCondition, 'n = :one && n = :2', 9, /Write AND, OR/],
  [parseCondition, '(n = :one', 9, /closing \)/],
  [parseCondition, 'n = :one)', 8, /AND, OR or the end/],
  [parseCondition, 'n BETWEEN :one OR :2', 15, /expected AND/],
  [parseCondition, 'n IN ()', 6, /expected a path/],
  [parseCondition, 'SIZE(s) = :one', 0, /Write size/],
  [parseCondition, 'Attribute_Exists(s)', 0, /Write attribute_exists/],
  [parseCondition, 'ends_with(s, :S_s)', 0, /ends_with is not a function/],
  [parseCondition, 'attribute_exists(:one)', 17, /expected a path/],
  [parseCondition, 'contains(s)', 10, /expected ,/],
  [parseCondition, 'l[01] = :one', 2, /index/],
  [parseCondition, '_id = :one', 0, /#name/],
  [parseCondition, 'n\u00a0= :one', 1, /invisible/],
  [parseCondition, '\ufeffn = :one', 0, /invisible/],
  [parseCondition, 's = “secret”', 4, /placeholder such as/],
  [parseUpdate, 'n = :one', 0, /SET REMOVE ADD DELETE/],
  [parseUpdate, 'SET a = :one set b = :2', 13, /SET stands twice/],
  [parseUpdate, 'SET a = :one b = :2', 13, /a comma/],
  [parseUpdate, 'SET a = :one, REMOVE b', 14, /expected a path/],
  [parseUpdate, 'SET a = n + n + n', 14, /one \+ or -/],
  [parseUpdate, 'ADD n size', 6, /value placeholder/],
]) {
  test(`${JSON.stringify(text)} is a syntax error here, and refused there`, async () => {
    const error = refused('syntax', () => parse(text, maps));
    assert.equal(error.position, position);
    assert.match(error.message, message);
    assert.doesNotMatch(error.message, /secret|4711/);
    await invalidThere(
      update(stored, asTyped(parse === parseUpdate ? 'UpdateExpression' : 'ConditionExpression', text)),
    );
  });
}

test('parsed text meets the same checks as fluent calls', () => {
  refused('invalid-operand', () => parseCondition('a = a'));
  refused('invalid-operand', () => parseUpdate('SET a = size(b)'));
  refused('invalid-operand', () => parseUpdate('ADD a :S_s', maps));
  assert.deepEqual(
    refused('invalid-value', () =>
      parseCondition('a = :v', { ExpressionAttributeValues: { ':v': new Set() } }),
    ).path,
    ['a'],
  );
  refused('invalid-value', () => parseCondition(undefined));
  refused('syntax', () => parseProjection('a, b,'));
  refused('unused-part', () => parseSpec({ ConditionExpression: 'a = b', FilterExpression: 'a = b' }));
  refused('invalid-key-condition', () =>
    parseSpec({ KeyConditionExpression: 'k = :one AND begins_with(:S_s, r)', ...maps }).buildForQuery(),
  );
});

test('doubled parentheses, long INs and unused placeholders are tidied', () => {
  assert.deepEqual(
    parseSpec({ TableName: 't', KeyConditionExpression: '((:one = n))', ...maps }).buildForQuery(),
    {
      KeyConditionExpression: '(:0 = #0)',
      ExpressionAttributeNames: { '#0': 'n' },
      ExpressionAttributeValues: { ':0': 1 },
    },
  );
  assert.match(`${parseCondition(`a IN (${times(101, () => 'b')})`)}`, /b\) OR a IN \(b\)$/);
});

test('a condition added to a parsed OR applies to both sides', async () => {
  const spec = parseSpec({ FilterExpression: '(n = :one) OR (n = :2)', ...maps })
    .addCondition(x.S('s').eq('no'))
    .buildForPut();
  assert.equal(spec.ConditionExpression, '((#0 = :0) OR (#0 = :1)) AND #1 = :2');
  assert.equal(await decide(stored, spec), false);
});

test('huge text is refused', () => {
  for (const parse of [parseCondition, parseUpdate, parseProjection]) {
    refused('limit-exceeded', () => parse(`${'('.repeat(10_000)}a = b${')'.repeat(10_000)}`));
    refused('limit-exceeded', () => parse('a'.repeat(2 ** 20)));
  }
  for (const text of [
    '('.repeat(4096),
    `a = ${'('.repeat(4000)}`,
    'size('.repeat(800),
    'NOT '.repeat(1024),
  ]) {
    refused('syntax', () => parseCondition(text));
  }
  refused('syntax', () => parseUpdate(`SET a = ${'('.repeat(4000)}`));
});

test("a habit from SQL is answered with DynamoDB's form", () => {
  const maps = { ExpressionAttributeValues: { ':v': 'x', ':n': 1, ':null': null } };
  for (const [parse, text, form, mended] of [
    [parseCondition, 'a IS NOT NULL', /attribute_exists\(a\)/, 'attribute_exists(a) AND a <> :null'],
    [parseCondition, 'a is null', /attribute_not_exists\(a\)/, 'attribute_not_exists(a) OR a = :null'],
    [parseCondition, 'a LIKE :v', /begins_with\(a, :v\)/, 'begins_with(a, :v)'],
    [parseCondition, 'a NOT LIKE :v', /NOT begins_with/, 'NOT begins_with(a, :v)'],
    [parseCondition, 'a NOT IN (:v)', /NOT a IN/, 'NOT a IN (:v)'],
    [parseCondition, 'a begins_with :v', /as a function/, 'begins_with(a, :v)'],
    [parseCondition, 'a CONTAINS :v', /as a function/, 'contains(a, :v)'],
    [parseUpdate, 'SET a = :v AND b = :v', /by commas/, 'SET a = :v, b = :v'],
    [parseUpdate, 'SET a += :n', /a = a \+ :n/, 'SET a = a + :n'],
    [parseUpdate, 'SET a = :v, REMOVE b', /Leave out the comma/, 'SET a = :v REMOVE b'],
    [parseUpdate, 'SET a = :v WHERE b = :v', /ConditionExpression/, 'SET a = :v'],
  ]) {
    assert.throws(() => parse(text, maps), { code: 'syntax', message: form }, text);
    assert.ok(parse(mended, maps));
  }
  assert.throws(() => parseCondition('a = :v AND AND', maps), /Correct the text/);
});

test('expressions in a nested FilterSpecification are refused, and an item may have any attributes', () => {
  const FilterSpecification = { FilterExpression: 'a = :v', ExpressionAttributeValues: { ':v': 1 } };
  for (const input of [{ FilterSpecification }, { ProjectionExpression: 'a', FilterSpecification }])
    assert.throws(() => parseSpec(input), { code: 'invalid-value', message: /input.FilterSpecification/ });
  assert.ok(parseSpec(FilterSpecification).buildForScan().FilterExpression);
  assert.deepEqual(parseSpec({ Item: FilterSpecification }).buildForPut(), {});

  for (const input of [{ FilterSpecification }, { TransactItems: [{ Update: FilterSpecification }] }])
    assert.throws(() => marshallSpec(input), { code: 'invalid-value', message: /on its own/ });
  const marshalled = { FilterSpecification: marshallSpec(FilterSpecification) };
  assert.deepEqual(marshallSpec(marshalled), marshalled);
});

test.run();
