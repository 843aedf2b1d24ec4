import assert from 'node:assert/strict';
import * as x from 'dynamodb-xspec';
import { test } from 'uvu';
import { update } from '../support/dynamo.js';
import { builder, refused } from '../support/expect.js';

const [count, mine] = [x.N('n').add(1), x.S('owner').eq('me')];

test('forUpdate gives the spec of the builder, and takes no part in the wrong place', () => {
  const actions = [count, undefined, x.setAll({ a: 1 })];
  assert.deepEqual(
    x.forUpdate(actions, mine),
    builder().addUpdate(actions).withCondition(mine).buildForUpdate(),
  );
  assert.deepEqual(x.forUpdate(count), builder().addUpdate(count).buildForUpdate());
  for (const parts of [[count, count], [mine], [count, null], [count, [mine]]])
    refused('invalid-operand', () => x.forUpdate(...parts));
  refused('empty-expression', () => x.forUpdate([], mine));
});

test('forPut gives the spec of the builder, and none without a condition', () => {
  assert.deepEqual([x.forPut(mine), x.forPut(undefined)], [builder().withCondition(mine).buildForPut(), {}]);
  for (const part of [count, null, false]) refused('invalid-operand', () => x.forPut(part));
});

test('forDelete gives the spec of the builder, and none without a condition', () => {
  assert.deepEqual(
    [x.forDelete(mine), x.forDelete(undefined)],
    [builder().withCondition(mine).buildForDeleteItem(), {}],
  );
  for (const part of [count, null, false]) refused('invalid-operand', () => x.forDelete(part));
});

test('forCheck gives the spec of the builder, and needs a condition', () => {
  assert.deepEqual(x.forCheck(mine), builder().withCondition(mine).buildForConditionCheck());
  refused('empty-expression', () => x.forCheck(undefined));
});

test('forGet gives the spec of the builder, and takes an array that is not empty', () => {
  const paths = ['a.b', ['a.b'], x.S('c'), 'c'];
  assert.deepEqual(
    [x.forGet(paths), x.forGet(undefined)],
    [
      builder()
        .addProjections(...paths)
        .buildForGetItem(),
      {},
    ],
  );
  for (const part of ['a', mine, [mine]]) refused('invalid-path', () => x.forGet(part));
  refused('empty-expression', () => x.forGet([]));
});

test('forScan gives the spec of the builder, and drops no option', () => {
  const expected = builder().withCondition(mine).addProjections('a').buildForScan();
  assert.deepEqual([x.forScan({ filter: mine, projection: ['a'] }), x.forScan()], [expected, {}]);
  for (const options of [mine, ['a'], null, { filter: count }])
    refused('invalid-operand', () => x.forScan(options));
  refused('unused-part', () => x.forScan({ condition: mine }));
});

test('forQuery gives the spec of the builder, and checks its key condition', () => {
  const key = x.S('pk').eq('a');
  const expected = builder().withKeyCondition(key).withCondition(mine).addProjections('a').buildForQuery();
  assert.deepEqual(x.forQuery(key, { filter: mine, projection: ['a'] }), expected);
  for (const parts of [[key, mine], [undefined], [{ filter: mine }]])
    refused('invalid-operand', () => x.forQuery(...parts));
  for (const parts of [[key.or(mine)], [key, { filter: key }]])
    refused('invalid-key-condition', () => x.forQuery(...parts));
});

test('setAll removes for null, or sets only what is missing', async () => {
  const stored = { a: 1, b: 1, c: new Set([1]), m: { x: 1 } };
  const fields = { a: 2, b: null, c: new Set(), d: null, e: 2, m: { y: null } };
  for (const [options, expected] of [
    [{ removeNulls: false }, { a: 2, b: null, d: null, e: 2, m: { y: null } }],
    [{ removeNulls: true }, { a: 2, e: 2, m: { y: null } }],
    [{ ifNotExists: true }, { ...stored, d: null, e: 2 }],
    [
      { removeNulls: true, ifNotExists: true },
      { ...stored, e: 2 },
    ],
  ]) {
    assert.deepEqual(await update(stored, x.forUpdate(x.setAll(fields, options))), expected);
    assert.deepEqual(await update({ in: stored }, x.forUpdate(x.M('in').setAll(fields, options))), {
      in: expected,
    });
  }
});

test('setAll takes no second object for its options, and still serves as a callback', () => {
  for (const second of [{ b: 2 }, { removeNull: true }, true])
    refused('invalid-operand', () => x.setAll({ a: 1 }, second));
  refused('invalid-value', () => x.setAll({ a: 1 }, { removeNulls: 'false' }));
  const objects = [{ a: null }, { b: 2 }];
  for (const actions of [objects.flatMap(x.setAll), Array.from(objects, x.setAll)])
    assert.equal(`${actions}`, 'SET a = null,SET b = 2');
});

test('the typed mergePatch is the untyped one', () => {
  const parts = [{ m: { a: 1, b: null }, c: null }, { c: 1 }];
  assert.equal(`${x.paths().mergePatch(...parts)}`, 'REMOVE c,SET m = {"a": 1}');
});

test.run();
