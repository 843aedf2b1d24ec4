import assert from 'node:assert/strict';
import { diff } from 'dynamodb-xspec';
import { test } from 'uvu';
import { bytes, times, updateSpec } from '../support/expect.js';

const set = (...members) => new Set(members);

for (const [name, before, after, expected] of [
  [
    'equal items need nothing',
    { n: 1, s: set(1, 2), b: bytes(1), m: { a: 1, b: 2 } },
    { n: 1n, s: set(2, 1), b: bytes(1), m: { b: 2, a: 1 } },
    [],
  ],
  [
    'a write goes to the deepest path',
    { m: { l: [{ a: 1, b: 1 }] } },
    { m: { l: [{ a: 2, b: 1 }] } },
    ['SET m.l[0].a = 2'],
  ],
  ['a new parent is written whole', { m: {} }, { m: { a: { b: 1 } } }, ['SET m.a = {"b": 1}']],
  [
    'undefined and an empty set are absent',
    { a: 1, s: set(1) },
    { a: undefined, s: set(), c: undefined },
    ['REMOVE a', 'REMOVE s'],
  ],
  ['names are taken literally', {}, { 'a.b': null }, ['SET ["a.b"] = null']],
  ['a set that grew gets ADD', { s: set(1) }, { s: set(1, 2) }, ['ADD s <<2>>']],
  ['a set that shrank gets DELETE', { s: set(1, 2) }, { s: set(1) }, ['DELETE s <<2>>']],
  ['a set that did both is set', { s: set(1, 2) }, { s: set(1, 3) }, ['SET s = <<1, 3>>']],
  ['a list that grew at its end is appended to', { l: [1] }, { l: [1, 2] }, ['SET l = list_append(l, [2])']],
  [
    'a list that grew at its front is prepended to',
    { l: [1] },
    { l: [0, 1] },
    ['SET l = list_append([0], l)'],
  ],
  [
    'a list that only lost elements gets REMOVE',
    { l: [1, 2, 3, 4] },
    { l: [2, 4] },
    ['REMOVE l[0]', 'REMOVE l[2]'],
  ],
  ['a list that changed and grew is set', { l: [1, 2] }, { l: [3, 2, 1] }, ['SET l = [3, 2, 1]']],
  ['a change of type is set', { a: [] }, { a: {} }, ['SET a = {}']],
]) {
  test(name, () => assert.deepEqual(diff(before, after).map(String), expected));
}

test('a long list that shifted is set whole, so that it fits', () => {
  const actions = diff({ l: times(1000, (i) => i) }, { l: times(1000, (i) => i + 1) });
  assert.equal(updateSpec(actions).UpdateExpression, 'SET #0 = :0');
});

test.run();
