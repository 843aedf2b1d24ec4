// Each of DynamoDB's limits, just below it, at it and just past it. limits.test.ts checks the same limits on DynamoDB Local.
import assert from 'node:assert/strict';
import * as x from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import { attempt } from '../support/arbitraries.js';
import { builder, nest, property, times } from '../support/expect.js';

const { attribute, forCheck, forGet, forUpdate, L, M, N, S } = x;
const text = (bytes) => 'x'.repeat(bytes);
const lists = (levels) => times(levels, () => 0).reduce((inner) => [inner], 1);
const exists = S('a').exists();
const negated = (count) => times(count, () => 0).reduce((inner) => x.not(inner), exists);
/** A projection whose text, without its spaces, has this many bytes. */
const projectionOf = (bytes) => [
  ...times(400, (i) => ['a', 10_000 + i]),
  ['a', 10 ** (bytes - 4000 - 84 - 5)],
  ...times(12, (i) => ['a', 10 + i]),
];

/** Each has its limit, the code past it, and calls that take a size. */
const LIMITS = {
  'levels of a path': [
    32,
    'limit-exceeded',
    (n) => S(times(n, () => 'a')),
    (n) => S(times(n, () => 'a').join('.')),
    (n) => S(`a${'[0]'.repeat(n - 1)}`),
  ],
  'levels of a path and its value': [
    32,
    'limit-exceeded',
    (n) => M('a').set(nest(n - 1)),
    (n) => L('a.b').set(lists(n - 2)),
    (n) => M('a').setIfNotExists(nest(n - 1)),
    (n) => L('a').append(lists(n - 2)),
    (n) => L('a').prepend(lists(n - 2)),
    (n) => x.setAll({ a: nest(n - 1, new Set([1])) }),
    (n) => x.mergePatch(nest(n)),
    (n) => x.itemSize(nest(n)),
  ],
  'levels of an item': [
    32,
    'invalid-update',
    (n) => x.applyUpdate(M('b.c').set(M('a')), { a: nest(n - 2), b: {} }),
  ],
  'levels in a condition': [
    31,
    'limit-exceeded',
    (n) => M('a').eq(nest(n)),
    (n) => L('a').contains(lists(n)),
  ],
  'bytes of a name': [
    65_535,
    'invalid-path',
    (n) => S(text(n)),
    (n) => S(['a', `é€😀${text(n - 9)}`]),
    (n) => x.setAll({ [text(n)]: 1 }),
  ],
  'an index': [
    2 ** 31 - 1,
    'invalid-path',
    (n) => S(['a', n]),
    (n) => S(`a[${n}]`),
    (n) => x.parseProjection(`a[${n}]`),
  ],
  operators: [
    300,
    'limit-exceeded',
    (n) => negated(n - 1),
    (n) => negated(n - 3).and(exists),
    (n) => negated(n - 4).or(L('a').size().eq(1)),
    (n) => x.parenthesize(negated(n - 3)).or(N('a').between(1, 2)),
    (n) =>
      forUpdate([
        times(n - 200, (i) => N(['a', i]).set(N('b').plus(1))),
        times(200, (i) => N(['c', i]).set(N('b').minus(1))),
        N('d').set(1),
      ]),
  ],
  'bytes of text': [
    4096,
    'limit-exceeded',
    (n) => forGet(projectionOf(n)),
    (n) => x.parseCondition('attribute_exists(a)'.padEnd(n)),
  ],
  'bytes of an update': [
    409_600,
    'limit-exceeded',
    (n) => forUpdate([S('a').set(text(n - 3)), x.remove('b'), S('c').set(S('d')), x.SS('e').delete('f')]),
    (n) => forUpdate(S('a.b').setIfNotExists(text(n - 2))),
    (n) => forUpdate(x.SS('ab').append(text(n - 4))),
    (n) => forUpdate(L('a').append(text(n - 7))),
    (n) => forUpdate(L('a').set(x.list_append([text(n - 7)], 'b'))),
    (n) => x.setAll({ a: text(1000), bc: text(n - 1004), d: new Set() }),
    (n) => x.mergePatch({ a: { b: text(n - 3) }, c: null }),
  ],
  'bytes of an item': [
    409_600,
    'invalid-update',
    (n) => x.applyUpdate(S('b').set(text(999)), { a: text(n - 1001) }),
    (n) => x.track({ a: text(n - 3) }).update(S('b').set('x')),
  ],
  'bytes of an expression': [
    2 ** 20,
    'limit-exceeded',
    (n) => forCheck(S('a').eq(text(n - 8))),
    (n) => forUpdate(S('b').set(text(1000)), S('a').eq(text(n - 8))),
    (n) => M('a').set({ b: text(n - 5) }),
    (n) => attribute('a').in([text(1000)], [text(n - 1008)]),
    (n) =>
      x.parseCondition('a = :a OR a = :b OR b = :a', {
        ExpressionAttributeValues: { ':a': [text(1000)], ':b': [text(n - 1008)] },
      }),
  ],
  'bytes of a request': [
    2 ** 21,
    'limit-exceeded',
    (n) =>
      x.forQuery(S('a').eq(text(1_040_000)), {
        filter: S('b').eq(text(1_040_000)),
        projection: [text(n - 2_080_002)],
      }),
  ],
  'tracked actions': [1024, 'limit-exceeded', (n) => x.track({}).update(times(n, (i) => N(`a${i}`).set(1)))],
};

test('a size is taken up to its limit, and refused past it', () => {
  const all = Object.entries(LIMITS).flatMap(([name, [most, code, ...calls]]) =>
    calls.flatMap((call) =>
      [-1, 0, 1].map((past) => ({ name, size: most + past, code: past > 0 ? code : undefined, call })),
    ),
  );
  return property(1, fc.shuffledSubarray(all, { minLength: all.length }), (shuffled) => {
    for (const { name, size, code, call } of shuffled)
      assert.equal(attempt(() => call(size)).code, code, `${size} ${name}: ${call}`);
  });
});

test('an update that would write many items at once is refused, whatever their number', () =>
  property(10, fc.integer({ min: 2, max: 14 }), (count) => {
    const copies = times(count, (i) => S(`a${i}`).set(S('b')));
    assert.equal(attempt(() => x.applyUpdate(copies, { b: text(400_000) })).code, 'invalid-update');
  }));

test('optional spaces are left out only where the text would not fit', () =>
  property(40, fc.integer({ min: 200, max: 420 }), (count) => {
    const actions = times(count, (i) => N(['a', 100 + i]).set(1));
    const spaced = `SET ${times(count, (i) => `#0[${100 + i}] = :0`).join(', ')}`;
    const expected = [spaced, spaced.replaceAll(' = ', '=').replaceAll(', ', ',')].find(
      ({ length }) => length <= 4096,
    );
    assert.equal(
      attempt(() => builder().addUpdate(actions).buildForUpdate()).result?.UpdateExpression,
      expected,
    );
  }));

test('in takes any number of values, 100 to each IN', () =>
  property(60, fc.constantFrom(0, 1, 99, 100, 101, 200, 201), fc.boolean(), (count, isSet) => {
    const values = times(count, (i) => i);
    const { result: condition, code } = attempt(() => N('a').in(isSet ? new Set(values) : values));
    if (!count) return assert.equal(code, 'empty-expression');
    const lengths = forCheck(condition)
      .ConditionExpression.split(' OR ')
      .map((term) => term.split(',').length);
    assert.deepEqual(
      lengths,
      times(Math.ceil(count / 100), (i) => Math.min(100, count - 100 * i)),
    );
    assert.deepEqual(
      [0, count - 1, count].map((a) => x.matches(condition, { a })),
      [true, true, false],
    );
  }));

test('forParents splits the maps of one depth until each spec fits, and each carries the condition', () =>
  property(20, fc.integer({ min: 1, max: 500 }), (count) => {
    const specs = x.forParents(
      times(count, (i) => N(['m', `k${i}`, 'n']).add(1)),
      exists,
    );
    assert.ok(
      specs.length <= 2 + count / 50 && specs.every(({ ConditionExpression }) => ConditionExpression),
    );
    const made = specs.reduce(
      (item, spec) => x.applyUpdate(x.parseUpdate(spec.UpdateExpression, spec), item),
      {},
    );
    assert.deepEqual(made, { m: Object.fromEntries(times(count, (i) => [`k${i}`, {}])) });
    assert.equal(attempt(() => x.forParents([x.remove('m'), x.remove('m.a')])).code, 'overlapping-paths');
    assert.equal(
      attempt(() => x.forParents(x.remove('m.a'), S('a').eq(text(2 ** 20)))).code,
      'limit-exceeded',
    );
  }));

test.run();
