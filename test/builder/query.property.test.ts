// forQuery, key conditions and filters on keys, against the manual's rules and DynamoDB Local.
import assert from 'node:assert/strict';
import * as x from 'dynamodb-xspec';
import { marshallSpec } from 'dynamodb-xspec/sdk';
import fc from 'fast-check';
import { test } from 'uvu';
import { attempt, drawing, typeOf, value } from '../support/arbitraries.js';
import { createTable } from '../support/dynamo.js';
import { builder, property, tally, times } from '../support/expect.js';
import { marshalValue, sendRaw } from '../support/wire.js';

const TableName = await createTable(['pk', 'sk']);
const send = (operation, input) => sendRaw(`DynamoDB_20120810.${operation}`, { TableName, ...input });
for (const sk of ['a', 'ab', 'b', 'c'])
  await send('PutItem', { Item: marshalValue({ pk: 'a', sk, other: sk }).M });

const VALUES = { ':a': 'a', ':b': 'b', ':empty': '', ':list': ['a'] };
const mapsFor = (text, convert = (value) => value) => {
  const used = Object.entries(VALUES).filter(([name]) => text.includes(name));
  return used.length
    ? { ExpressionAttributeValues: Object.fromEntries(used.map(([name, value]) => [name, convert(value)])) }
    : {};
};

/** Each gives the text of a term on a name, and what a key condition makes of it. */
const TERMS = [
  ...times(6, () => (name) => [`${name} = :a`, 'equal']),
  (name) => [`:a = ${name}`, 'equal'],
  (name) => [`(${name} = :a)`, 'equal'],
  ...['<', '<=', '>', '>='].flatMap((sign) => [
    (name) => [`${name} ${sign} :b`, 'range'],
    (name) => [`:b ${sign} ${name}`, 'range'],
  ]),
  (name) => [`${name} BETWEEN :a AND :b`, 'range'],
  (name) => [`begins_with(${name}, :a)`, 'range'],
  ...[
    '$ <> :a',
    '$ IN (:a)',
    'NOT $ = :a',
    '($ = :a OR $ = :b)',
    'contains($, :a)',
    'attribute_exists($)',
    'size($) = size(extra)',
    '$.part = :a',
    '$ = extra',
    '$ = :empty',
    '$ = :list',
    'begins_with($, :empty)',
    '$ BETWEEN :empty AND :b',
  ].map((text) => (name) => [text.replaceAll('$', name), 'refused']),
];

function isAllowed(terms, filtered) {
  const count = (kind) => terms.filter((term) => term.kind === kind).length;
  const names = new Set(terms.map(({ name }) => name));
  return (
    !count('refused') &&
    count('equal') > 0 &&
    count('range') < 2 &&
    names.size === terms.length &&
    names.size <= 8 &&
    !names.has(filtered)
  );
}

const outcomeOf = (input) =>
  send('Query', input).then(
    ({ Items }) => Items.map(({ sk }) => sk.S),
    (error) => (error.name === 'ValidationException' ? 'refused' : Promise.reject(error)),
  );

test('a query builds exactly when the manual allows it, and reads what its hand-written form does', async () => {
  const cases = tally();
  await property(800, fc.gen(), async (g) => {
    const { pick, chance } = drawing(g, {});
    const wide = chance(4) && times(pick(8, 9), (i) => `key${i}`);
    const names =
      wide || pick(['pk'], ['pk', 'sk'], ['pk', 'sk'], ['sk', 'pk'], ['pk', 'pk'], ['pk', 'sk', 'sk']);
    const terms = names.map((name) => {
      const [text, kind] = (wide || (name === 'pk' && chance(70)) ? TERMS[0] : pick(...TERMS))(name);
      return { name, text, kind };
    });
    const filtered = pick(undefined, undefined, 'extra', 'pk', 'sk');
    const key = terms.map(({ text }) => text).join(' AND ');
    const filterText =
      filtered &&
      pick(`${filtered} <> :b`, `attribute_not_exists(${filtered}.part)`, `absent <> ${filtered}`);
    const [keyCondition, filter] = [key, filterText].map(
      (text) => text && x.parseCondition(text, mapsFor(text)),
    );

    const { result: spec, code } = attempt(() => x.forQuery(keyCondition, { filter }));
    assert.equal(
      code,
      isAllowed(terms, filtered) ? undefined : 'invalid-key-condition',
      `${key}; ${filterText}`,
    );
    assert.deepEqual(
      attempt(() => builder().withKeyCondition(keyCondition).withCondition(filter).buildForQuery()).result,
      spec,
    );
    const expected = await outcomeOf({
      KeyConditionExpression: key,
      FilterExpression: filterText,
      ...mapsFor(`${key} ${filterText}`, marshalValue),
    });
    assert.deepEqual(
      spec ? await outcomeOf(marshallSpec(spec)) : 'refused',
      expected,
      `${key}; ${filterText}`,
    );
    cases.add(expected === 'refused' ? 'refused' : 'read');
  });
  cases.atLeast(0.1, ['read', 'refused']);
});

/** DynamoDB Local has no vector search, so the manual alone judges. Each is the text of a term, and whether it is taken. */
const SEARCH_TERMS = [
  ...[
    'a = :s',
    'a <> :n',
    'a = :b',
    'a IN (:s, :n)',
    'a < :n',
    'a <= :n',
    'a > :n',
    'a >= :n',
    'a BETWEEN :n AND :n',
    'attribute_exists(a)',
    'attribute_not_exists(a)',
    'a <> :s',
  ].map((text) => [text, true]),
  ...[
    'a = :l',
    'a <> :l',
    'a IN (:s, :l)',
    'a < :s',
    'a >= :b',
    'a BETWEEN :s AND :s',
    'a.b = :s',
    'attribute_exists(a[0])',
    ':s = a',
    'a = b',
    'a IN (:s, b)',
    'size(a) = :n',
    'begins_with(a, :s)',
    'contains(a, :n)',
    'attribute_type(a, :s)',
  ].map((text) => [text, false]),
];

test('a vector search takes the terms that the manual lists, and up to 50 of them', () =>
  property(
    400,
    fc.constantFrom(...SEARCH_TERMS),
    fc.constantFrom(1, 2, 50, 51),
    fc.gen(),
    ([text, isTaken], count, g) => {
      const { pick } = drawing(g, {});
      const maps = { ExpressionAttributeValues: { ':s': 'S', ':n': 1, ':b': new Uint8Array(1), ':l': [] } };
      const term = pick(x.not, x.parenthesize, x.and)(x.parseCondition(text, maps));
      const condition = pick(x.and, x.or)(...times(count - 1, () => x.S('c').exists()), term);
      const { code } = attempt(() => builder().withCondition(condition).buildForSearchVectors());
      assert.equal(code, count > 50 ? 'limit-exceeded' : isTaken ? undefined : 'invalid-operand', text);
    },
  ));

test('a key is compared with a string, a number or a binary that is not empty', () =>
  property(200, value, (given) => {
    const isKey = ['S', 'N', 'B'].includes(typeOf(given)) && given.length !== 0;
    assert.equal(
      attempt(() => x.forQuery(x.attribute('pk').eq(given))).code,
      isKey ? undefined : 'invalid-key-condition',
    );
  }));

test.run();
