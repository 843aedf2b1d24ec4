// Which values are taken, and what is sent for them.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import { convertToAttr } from '@aws-sdk/util-dynamodb';
import * as x from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import { attempt, decimal, drawing, typeOf, value } from '../support/arbitraries.js';
import { property, tally } from '../support/expect.js';
import { canonical, marshalValue, normal, wire } from '../support/wire.js';

/** The rules of docs/dynamodb-rules.md, on a canonical value. */
function bytesOf(attribute) {
  const [[type, data]] = Object.entries(attribute);
  const sum = (all) => all.reduce((total, each) => total + each, 0);
  if (type === 'L') return 3 + sum(data.map((each) => 1 + bytesOf(each)));
  if (type === 'M')
    return 3 + sum(Object.entries(data).map(([name, each]) => 1 + Buffer.byteLength(name) + bytesOf(each)));
  if (Array.isArray(data)) return sum(data.map((member) => bytesOf({ [type[0]]: member })));
  if (type !== 'N')
    return typeof data === 'string' ? Buffer.byteLength(data, type === 'B' ? 'base64' : 'utf8') : 1;
  const [, sign, digits, power] = /^(-?)(\d+)e(.+)$/.exec(data) ?? [];
  // Digits are paired from the decimal point.
  return digits ? 1 + sign.length + Math.ceil((digits.length + Math.abs(power % 2)) / 2) : 1;
}

/** Other texts of the same number. */
function respelt(text, { pick }) {
  const [, sign, first, rest = '', power] = /^(-?)(\d)(?:\.(\d+))?e(.+)$/.exec(text);
  return pick(
    text,
    text.toUpperCase(),
    `${sign}0.00${first}${rest}e${Number(power) + 3}`,
    `${sign || '+'}${first}${rest}00e${power - rest.length - 2}`,
    `${sign}.${first}${rest}e${Number(power) + 1}`,
  );
}

const numberText = fc.oneof(
  { weight: 9, arbitrary: decimal(39, [-131, -130, -129, -2, -1, 0, 1, 2, 37, 38, 124, 125, 126]) },
  fc.constantFrom(
    '',
    '.',
    '-',
    'e1',
    '1e',
    '1 ',
    'x1',
    '1x',
    '1.2.3',
    '0x10',
    'Infinity',
    '0',
    '-0',
    '0.00',
    '0e125',
    '0.0e-129',
    '5.',
    '1e+12',
  ),
);

test('a number is taken exactly when DynamoDB takes it, with all its digits', async () => {
  const cases = tally();
  await property(600, numberText, fc.gen(), async (drawn, g) => {
    const text = /^-?[1-9](\.\d+)?e-?\d+$/.test(drawn) ? respelt(drawn, drawing(g, {})) : drawn;
    const n = NumberValue.from(text);
    const isStored = await wire.store({ n }).then(
      () => true,
      (error) => (error.name === 'ValidationException' ? false : Promise.reject(error)),
    );
    const { result: action, code, path } = attempt(() => x.N('n').set(n));
    assert.deepEqual([code, path], isStored ? [undefined, undefined] : ['invalid-value', ['n']], text);
    cases.add(isStored);
    if (!isStored) return;
    const stored = await wire.read();
    assert.deepEqual(canonical(x.applyUpdate(action, {})), stored);
    assert.equal(x.itemSize({ n }), 1 + bytesOf(stored.n), text);
    assert.ok(x.matches(x.N('n').eq(NumberValue.from(drawn)), { n }));
  });
  cases.atLeast(0.15, [true, false]);
});

const near = (centre) => fc.integer({ min: -2, max: 2 }).map((step) => centre + step);

test('a JavaScript number stands for its shortest text, up to 2^53', () =>
  property(
    2000,
    fc.oneof(
      fc.double(),
      fc.integer(),
      fc.integer({ min: -99_999, max: 99_999 }).map((n) => n / 100),
      near(2 ** 53),
      near(-(2 ** 53)),
      near(2 ** 52),
      near(0),
      fc.nat(99).map((n) => n * 10_000),
    ),
    (n) => {
      const isTaken = Math.abs(n) <= Number.MAX_SAFE_INTEGER && (n === 0 || Math.abs(n) >= 1e-130);
      const { result, code } = attempt(() => x.itemSize({ n }));
      assert.deepEqual(
        [result, code],
        isTaken ? [1 + bytesOf(normal({ N: `${n}` })), undefined] : [undefined, 'invalid-value'],
      );
    },
  ));

test('a sum comes back as a number, as a bigint past 2^53, or as the NumberValue that went in', () =>
  property(
    300,
    fc.constantFrom(0, 1, -1, 0.5, 2 ** 53 - 2, 2n ** 60n, 3n),
    fc.constantFrom(0, 1, 2, 0.25, -0.5, -3n),
    (n, step) => {
      const hundredths = [n, step]
        .map((each) =>
          typeof each === 'bigint' || Number.isInteger(each) ? BigInt(each) * 100n : BigInt(each * 100),
        )
        .reduce((a, b) => a + b);
      const isSafe = hundredths <= BigInt(Number.MAX_SAFE_INTEGER) * 100n;
      const { result, path } = attempt(() => x.applyUpdate(x.N('n').add(step), { n }).n);
      if (hundredths % 100n === 0n)
        assert.equal(result, isSafe ? Number(hundredths / 100n) : hundredths / 100n);
      else if (!isSafe) assert.deepEqual(path, ['n'], 'no number or bigint holds it');
      // Like the SDK, it gives the nearest number for a fraction.
      else assert.equal(result, Number(`${hundredths}e-2`));
      assert.ok(x.applyUpdate(x.N('n').add(NumberValue.from(`${step}`)), { n }).n instanceof NumberValue);
    },
  ));

/** The same value in another of the forms that the manual allows. */
function otherForm(given, draw) {
  const type = typeOf(given);
  if (type === 'B') return Buffer.from(given);
  if (type === 'N')
    return draw.pick(
      given,
      NumberValue.from(`${given}`),
      Number.isSafeInteger(given) ? BigInt(given) : given,
    );
  if (type === 'L') return given.map((each) => otherForm(each, draw));
  if (given instanceof Set)
    return new Set([...given, ...given].reverse().map((each) => otherForm(each, draw)));
  if (type !== 'M') return given;
  const entries = [
    ...Object.entries(given)
      .map(([name, each]) => [name, otherForm(each, draw)])
      .reverse(),
    ['absent', undefined],
    ['none', new Set()],
  ];
  return draw.pick(
    new Map(entries),
    Object.fromEntries(entries),
    Object.setPrototypeOf(Object.fromEntries(entries), null),
  );
}

function damage(given) {
  if (given instanceof Uint8Array) given.fill(7);
  else if (given instanceof NumberValue) given.value = '7';
  else if (given instanceof Set || given instanceof Map) {
    for (const each of given.values()) damage(each);
    given.clear();
  } else if (given && typeof given === 'object') {
    for (const each of Object.values(given)) damage(each);
    if (Array.isArray(given)) given.length = 0;
  }
}

const fresh = (given) => x.applyUpdate(x.attribute('v').set(given), {}).v;
/** The SDK drops the entry `__proto__` from a map. */
const sendable = value.filter((each) => !JSON.stringify(marshalValue(each)).includes('__proto__'));

test('equal values in any form share a placeholder, have one size, and reach the SDK as copies', () =>
  property(1200, sendable, sendable, fc.gen(), (first, second, g) => {
    const [expected, other] = [first, second].map((each) => normal(marshalValue(each)));
    const given = fresh(otherForm(first, drawing(g, {})));
    const actions = [
      x.attribute('a').set(given),
      x.attribute('b').set(second),
      x.attribute('c').set(otherForm(first, drawing(g, {}))),
    ];
    assert.equal(x.itemSize({ v: otherForm(first, drawing(g, {})) }), 1 + bytesOf(expected));
    damage(given);
    damage(x.forUpdate(actions).ExpressionAttributeValues);
    const spec = x.forUpdate(actions);
    const isSame = isDeepStrictEqual(expected, other);
    assert.equal(spec.UpdateExpression, `SET #0 = :0, #1 = ${isSame ? ':0' : ':1'}, #2 = :0`);
    assert.deepEqual(normal(convertToAttr(spec.ExpressionAttributeValues[':0'])), expected);
  }));

const cycle = [];
cycle.push(cycle);
const UNSTORABLE = [
  Number.NaN,
  Number.POSITIVE_INFINITY,
  2 ** 53,
  10n ** 38n + 1n,
  Symbol('a'),
  () => {},
  new Date(0),
  new URL('https://example.com'),
  new Uint16Array(1),
  Promise.resolve(),
  [undefined],
  [new Set()],
  new Set([1, 'a']),
  new Set([true]),
  new Set([true, 'a']),
  new Set([[]]),
  new Map([[1, 1]]),
  { '': 1 },
  { ['x'.repeat(65_536)]: 1 },
  [x.S('a')],
  cycle,
  new Proxy(new Set(['a']), {}),
  new Proxy(new Map(), {}),
  new (class {
    toAttributeValue() {}
  })(),
];

test('a value that DynamoDB cannot hold is refused wherever it stands, and the error says where', () =>
  property(
    600,
    fc.constantFrom(...UNSTORABLE),
    fc.array(fc.constantFrom('a', 0, 1), { maxLength: 3 }),
    (bad, path) => {
      const given = path.reduceRight(
        (inner, segment) => (segment === 'a' ? { before: 1, a: inner } : [...Array(segment).fill(1), inner]),
        bad,
      );
      for (const call of [
        () => x.attribute('v').set(given),
        () => x.setAll({ v: given }),
        () => x.itemSize({ v: given }),
        () => x.diff({}, { v: given }),
      ]) {
        const { code, path: at } = attempt(call);
        assert.deepEqual([code, at?.slice(0, path.length + 1)], ['invalid-value', ['v', ...path]], `${call}`);
      }
    },
  ));

test('a typed operand takes values and operands of its own type alone', () =>
  property(600, value, value, fc.constantFrom('set', 'eq', 'setIfNotExists'), (own, given, method) => {
    const [type, other] = [own, given].map(typeOf);
    // A set's methods take its members too.
    fc.pre(!(own instanceof Set) || given instanceof Set);
    const outcomes = [given, x[other]('b')].map((each) => attempt(() => x[type]('a')[method](each)));
    assert.deepEqual(
      outcomes.map(({ code }) => code),
      type === other ? [undefined, undefined] : ['invalid-value', 'invalid-operand'],
    );
    if (type !== other) assert.deepEqual(outcomes[0].path, ['a']);
  }));

test('a sum of two values is refused at once exactly when DynamoDB would refuse it', () =>
  property(
    150,
    decimal(38, [-130, 0, 37, 125]),
    decimal(38, [-130, 0, 37, 125]),
    fc.boolean(),
    async (a, b, isPlus) => {
      const [left, right] = [a, b].map(NumberValue.from);
      const UpdateExpression = `SET n = :a ${isPlus ? '+' : '-'} :b`;
      const make = () =>
        isPlus
          ? x.parseUpdate(UpdateExpression, { ExpressionAttributeValues: { ':a': left, ':b': right } })
          : x.N('n').set(x.minus(left, right));
      const { result: actions, code } = attempt(make);
      await wire.store({});
      const byHand = { UpdateExpression, ExpressionAttributeValues: { ':a': { N: a }, ':b': { N: b } } };
      const expected = await wire
        .update({ byHand })
        .catch((error) => (error.name === 'ValidationException' ? 'invalid-value' : Promise.reject(error)));
      assert.deepEqual(code ?? canonical(x.applyUpdate(actions, {})), expected);
    },
  ));

test.run();
