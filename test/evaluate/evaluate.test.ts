import assert from 'node:assert/strict';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import {
  and,
  applyUpdate,
  attribute,
  B,
  explain,
  L,
  M,
  matches,
  N,
  not,
  or,
  project,
  remove,
  S,
  SS,
} from 'dynamodb-xspec';
import { test } from 'uvu';
import { decide, update } from '../support/dynamo.js';
import { bytes, conditionSpec, invalidThere, nest, refused, updateSpec } from '../support/expect.js';

for (const [name, condition, item, expected] of [
  ['something missing differs from everything', N('a').ne(N('b')), {}, true],
  ['two missing attributes are not equal', N('a').eq(N('b')), {}, false],
  ['a missing item has no attribute', S('k').notExists(), undefined, true],
  ['a number has no size', attribute('a').size().ge(0), { a: 1 }, false],
  ['NULL exists', attribute('a').exists(), { a: null }, true],
  ['size counts UTF-16 code units', S('a').size().eq(3), { a: 'é😀' }, true],
  ['strings order by UTF-8 bytes', S('a').lt('😀'), { a: '\uffff' }, true],
  ['bytes order unsigned', B('a').gt(bytes(127)), { a: bytes(128) }, true],
  ['numbers compare past 2^53', N('a').gt(2n ** 53n), { a: 2n ** 53n + 1n }, true],
  ['booleans have no order', attribute('a').le(attribute('b')), { a: true, b: true }, false],
  ['a prototype is not read', attribute('toString').exists(), {}, false],
  ['a string has no elements', attribute('a[0]').exists(), { a: 'x' }, false],
]) {
  test(name, async () => {
    assert.equal(await decide(item, conditionSpec(condition)), expected);
    assert.equal(matches(condition, item), expected);
  });
}

for (const [name, actions, item, expected] of [
  ['sums are decimal', N('a').add(0.2), { a: 0.1 }, { a: 0.3 }],
  ['a sum past the safe range is a bigint', N('a').add(2), { a: 2 ** 53 - 1 }, { a: 2n ** 53n + 1n }],
  [
    'a bigint within the safe range is a number',
    N('a').add(-(2n ** 60n)),
    { a: 2n ** 60n + 1n, b: 5n },
    { a: 1, b: 5 },
  ],
  [
    'right-hand sides read the old item',
    [N('a').set(N('b')), N('b').set(N('a'))],
    { a: 1, b: 2 },
    { a: 2, b: 1 },
  ],
  [
    'removing two list elements uses their original positions',
    [remove('l[0]'), remove('l[2]')],
    { l: [0, 1, 2, 3] },
    { l: [1, 3] },
  ],
  [
    'writes past the end append in index order',
    [N('l[10]').set(10), N('l[9]').add(9), remove('l[1]')],
    { l: [0] },
    { l: [0, 9, 10] },
  ],
  [
    'deleting the last member removes the element',
    [SS('l[0]').delete('a'), N('l[1]').set(2)],
    { l: [new Set(['a']), 1] },
    { l: [2] },
  ],
  ['ifNotExists keeps NULL', attribute('a').setIfNotExists(1), { a: null }, { a: null }],
  ['a missing item is created', L('l').append(1), undefined, { l: [1] }],
]) {
  test(name, async () => {
    const before = structuredClone(item);
    assert.deepEqual(await update(item, updateSpec(actions)), expected);
    assert.deepEqual(applyUpdate(actions, item), expected);
    assert.deepEqual(item, before);
  });
}

for (const [name, actions, item, path] of [
  ['a REMOVE under a missing parent', remove('m.x'), {}, ['m']],
  ['a read of a missing attribute', N('a').set(N('b').plus(1)), {}, ['b']],
  ['a missing fallback, even an unused one', N('a').setIfNotExists(N('b')), { a: 1 }, ['b']],
  ['a sum of 39 digits', N('a').add(10n ** 38n), { a: 1 }, ['a']],
  ['an ADD to NULL', N('a').add(1), { a: null }, ['a']],
  ['an item past 400 KB', S('b').set(S('a')), { a: 'x'.repeat(210_000) }, undefined],
  ['a copy that nests too deep', M('m.x').set(M('deep')), { m: {}, deep: nest(31) }, undefined],
]) {
  test(`${name} is refused here and there`, async () => {
    await invalidThere(update(item, updateSpec(actions)));
    assert.deepEqual(refused('invalid-update', () => applyUpdate(actions, item)).path, path);
  });
}

test('a NumberValue operand gives a NumberValue, with every digit', () => {
  assert.deepEqual(applyUpdate(N('a').add(1), { a: NumberValue.from(`0.${'1'.repeat(37)}`) }), {
    a: NumberValue.from(`1.${'1'.repeat(37)}`),
  });
  refused('invalid-value', () => applyUpdate(N('a').add(0.5), { a: 2n ** 60n }));
});

test('a result shares nothing with its input', () => {
  const item = { m: { l: [1] }, b: bytes(1) };
  for (const result of [applyUpdate([], item), project(['m', 'b'], item)]) {
    result.m.l.push(2);
    result.b[0] = 2;
  }
  assert.deepEqual(item, { m: { l: [1] }, b: bytes(1) });
});

test('project closes gaps, keeps index order and leaves out empty containers', () => {
  assert.deepEqual(project(['l[2]', N('l[0]'), 'm.none', 'l[9]'], { l: [0, 1, 2], m: { x: 1 } }), {
    l: [0, 2],
  });
  assert.equal(project(['a'], undefined), undefined);
  refused('empty-expression', () => project([], {}));
});

test('explain gives the terms that made a condition false, and no others', () => {
  const user = { age: 7, name: 'Bo', tags: new Set(['a']) };
  const [adult, named, child] = [N('age').ge(18), S('name').exists(), N('age').lt(18)];
  const terms = (condition) => explain(condition, user).map(({ term }) => term);
  assert.deepEqual(explain(and(adult, named, S('m.x').eq('y'), SS('tags').size().gt(1)), user), [
    { term: 'age >= 18', path: ['age'], actual: 7 },
    { term: 'm.x = "y"', path: ['m', 'x'], actual: undefined },
    { term: 'size(tags) > 1', path: ['tags'], actual: new Set(['a']) },
  ]);
  assert.deepEqual(terms(or(adult, named)), []);
  assert.deepEqual(terms(and(or(adult, named), or(adult, not(child)))), ['age >= 18', 'NOT age < 18']);
  assert.deepEqual(terms(not(or(adult, named))), ['NOT attribute_exists(name)']);
});

test('a condition reads only the attributes that it names', () => {
  const item = { a: 1, when: new Date(), none: undefined, empty: new Set() };
  assert.equal(matches(and(N('a').eq(1), S('none').notExists(), SS('empty').notExists()), item), true);
  refused('invalid-value', () => matches(S('when').exists(), item));
});

test('bad arguments are refused', () => {
  for (const item of [null, 'text', [1], new Set([1])]) {
    refused('invalid-item', () => matches(S('a').exists(), item));
    refused('invalid-item', () => applyUpdate([], item));
  }
  refused('invalid-operand', () => matches(undefined, {}));
  refused('overlapping-paths', () => applyUpdate([remove('a'), remove('a.b')], {}));
});

test.run();
