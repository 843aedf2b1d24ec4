// The parser against DynamoDB Local, on other spellings of an expression and on texts with a token changed.
import assert from 'node:assert/strict';
import * as x from 'dynamodb-xspec';
import { marshallSpec } from 'dynamodb-xspec/sdk';
import fc from 'fast-check';
import { test } from 'uvu';
import { attempt, drawing, item, unlessRefused, withExactNumbers } from '../support/arbitraries.js';
import { property, tally } from '../support/expect.js';
import { wire } from '../support/wire.js';

const tokensOf = (text) => text.match(/[#:]?\w+|<>|[<>]=|\S/g);

function drawText(subject, g) {
  const draw = drawing(g, subject, withExactNumbers);
  const isUpdate = draw.chance(50);
  const spec = unlessRefused(() =>
    isUpdate ? x.forUpdate(draw.actions()) : x.forScan({ filter: draw.condition(2) }),
  );
  const field = isUpdate ? 'UpdateExpression' : 'FilterExpression';
  const build = (text) =>
    x.parseSpec({ ...spec, [field]: text })[isUpdate ? 'buildForUpdate' : 'buildForScan']();
  const run = (request) =>
    wire
      .store(subject)
      .then(() => (isUpdate ? wire.update : wire.finds)(request))
      .catch((error) => (error.name === 'ValidationException' ? 'refused' : Promise.reject(error)));
  /** The text as it is, with the placeholders that it uses. */
  function byHand(text) {
    const { ExpressionAttributeNames, ExpressionAttributeValues } = marshallSpec(spec);
    const used = (map = {}) => {
      const entries = Object.entries(map).filter(([name]) => tokensOf(text)?.includes(name));
      return entries.length ? Object.fromEntries(entries) : undefined;
    };
    return {
      byHand: {
        [field]: text,
        ExpressionAttributeNames: used(ExpressionAttributeNames),
        ExpressionAttributeValues: used(ExpressionAttributeValues),
      },
    };
  }
  return { draw, isUpdate, spec, text: spec[field], build, run, byHand };
}

test('letter case, spaces and needless parentheses do not change what an expression means', async () => {
  const cases = tally();
  await property(600, item.map(withExactNumbers), fc.gen(), async (subject, g) => {
    const { draw, isUpdate, spec, text, build, run, byHand } = drawText(subject, g);
    const { chance, pick } = draw;
    const enclose = (part) => (chance(30) ? `(${part})` : part);
    const enclosed = isUpdate
      ? text.replace(/(?<== |[+-] )(:\d+|#[#.\d[\]]+)( [+-] :\d+(?=,|$))?/g, enclose)
      : text
          .replace(/(?<![(\w.#])(:\d+|#[#.\d[\]]+)|(?<!\()size\([^)]+\)/g, enclose)
          .replace(/^#[#.\d[\]]+(?= )/, enclose);
    const respelt = tokensOf(enclosed)
      .map((token) =>
        /^[A-Z]+$/.test(token)
          ? pick(token, token.toLowerCase(), token[0] + token.slice(1).toLowerCase())
          : token,
      )
      .reduce(
        (all, token) =>
          all +
          (/\w$/.test(all) && /^[\w#:]/.test(token) ? pick(' ', '\t', '\r\n') : pick('', '', ' ', '\n')) +
          token,
        '',
      );
    assert.deepEqual(build(`${respelt}${pick('', ' ')}`), spec, respelt);
    assert.deepEqual(await run(byHand(respelt)), await run(spec), respelt);
    cases.add(enclosed !== text);
  });
  cases.atLeast(0.15, [true, false]);
});

const TOKENS =
  '( ) , . [ ] 0 01 = <> < + - #0 :0 #99 AND OR NOT IN BETWEEN SET ADD REMOVE DELETE size Size if_not_exists list_append contains attribute_exists begins_with other_call'.split(
    ' ',
  );

test('with one token changed, the parser refuses what DynamoDB refuses, and means the same by the rest', async () => {
  const cases = tally();
  await property(1200, item.map(withExactNumbers), fc.gen(), async (subject, g) => {
    const { draw, text, build, run, byHand } = drawText(subject, g);
    const tokens = tokensOf(text);
    const at = draw.pick(...tokens.keys(), tokens.length);
    const changed = tokens
      .toSpliced(at, draw.pick(0, 1, 1), ...draw.pick([], [draw.pick(...TOKENS)], [draw.pick(...tokens)]))
      .join(' ');
    // The parser takes a reserved word as a bare name, since it aliases every name.
    fc.pre(!/\b(size|contains|if_not_exists|list_append|attribute_\w+|begins_with)\b(?! \()/i.test(changed));
    const { result: spec, code, error } = attempt(() => build(changed));
    // docs/errors.md lists the refusals of a fallback that DynamoDB would not always need.
    fc.pre(!(code === 'invalid-operand' && changed.includes('if_not_exists')));
    if (code === 'syntax')
      assert.ok(
        error.position <= changed.length &&
          (error.position === 0 || changed[error.position - 1] === ' ' || error.position === changed.length),
        changed,
      );
    assert.deepEqual(spec ? await run(spec) : 'refused', await run(byHand(changed)), changed);
    cases.add(code ?? 'parsed');
  });
  cases.atLeast(0.05, ['parsed', 'syntax']);
});

const PLAIN = { FilterExpression: 'a = :v', ExpressionAttributeValues: { ':v': 'x' } };
const withValues = (value, fields) => ({
  ...PLAIN,
  ...fields,
  ExpressionAttributeValues: { ':v': value, ':w': { N: '1' } },
});
/** Inputs from which parsing would drop or misread something, and their nearest neighbours that are fine. */
const INPUTS = [
  ...['input', 'RequestItems', 'TransactItems', 'Put', 'Update', 'Delete', 'ConditionCheck', 'Get'].flatMap(
    (field) => [[{ [field]: PLAIN }, 'invalid-value'], [{ ...PLAIN, [field]: 1 }]],
  ),
  ...['Expected', 'QueryFilter', 'Statement', 'Statements', 'filterExpression', 'OtherExpression'].flatMap(
    (field) => [[{ ...PLAIN, [field]: 1 }, 'unused-part'], [{ ...PLAIN, [field]: undefined }]],
  ),
  [
    {
      ...PLAIN,
      ExpressionOfOurs: 1,
      OurStatement: 1,
      StatementOfOurs: 1,
      Item: PLAIN,
      FilterSpecification: {},
    },
  ],
  [{ FilterSpecification: PLAIN }, 'invalid-value'],
  [{ ...PLAIN, ConditionExpression: 'a = :v' }, 'unused-part'],
  [x.S('a').exists(), 'invalid-value'],
  [[PLAIN], 'invalid-value'],
  [{ FilterExpression: 1 }, 'invalid-value'],
  [Object.assign(new (class {})(), PLAIN)],
  [marshallSpec(PLAIN), 'invalid-value'],
  [withValues({ S: 'x' })],
  [withValues({ S: 'x' }, { TableName: 't' }), 'invalid-value'],
  [withValues({ S: 'x', N: '1' }, { TableName: 't' })],
  [withValues({ other: 'x' }, { TableName: 't' })],
  [withValues('x', { TableName: 't' })],
  [{ TableName: 't', FilterExpression: 'a = b', ExpressionAttributeValues: {} }],
  ...['Key', 'Item', 'ExclusiveStartKey'].flatMap((field) => [
    [withValues({ S: 'x' }, { [field]: { id: { S: '1' } } }), 'invalid-value'],
    [withValues({ S: 'x' }, { TableName: 't', [field]: { id: '1' } })],
    [withValues('x', { [field]: { id: { S: '1' } } })],
  ]),
  ...[
    'true = a',
    'a = NULL',
    'a.in = b',
    'a = _b',
    'a = 1',
    'a = "x"',
    '#a = b',
    `${'('.repeat(401)}a = b${')'.repeat(401)}`,
    'attribute_exists(:v)',
    'a[-1] = b',
  ].map((text) => [{ ...PLAIN, FilterExpression: text }, 'syntax']),
  ...[
    'android = index',
    'a = floor',
    'size = status',
    'a_1[10].B2 = :v',
    `${'('.repeat(400)}a = b${')'.repeat(400)}`,
    Array(140).fill('(((a)) = (b))').join(' OR '),
  ].map((text) => [{ ...PLAIN, FilterExpression: text }]),
  [{ FilterExpression: '#a = b', ExpressionAttributeNames: { '#a': 1 } }, 'syntax'],
  [{ UpdateExpression: 'SET a = b SET c = d' }, 'syntax'],
  [{ UpdateExpression: 'SET a = b + c + d' }, 'syntax'],
  [{ ProjectionExpression: 'a b' }, 'syntax'],
];

test('parseSpec refuses an input of which it would drop or misread a part', () =>
  property(400, fc.constantFrom(...INPUTS), ([input, code]) =>
    assert.equal(attempt(() => x.parseSpec(input)).code, code, JSON.stringify(input)),
  ));

test.run();
