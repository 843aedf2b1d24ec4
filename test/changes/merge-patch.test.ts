import assert from 'node:assert/strict';
import { applyUpdate, mergePatch } from 'dynamodb-xspec';
import { test } from 'uvu';
import { nest, refused, times } from '../support/expect.js';

test('without the stored item, the actions are those for maps that exist', () => {
  const patch = { a: { b: 1, c: null, d: {} }, 'x.y': [{ keep: null }], skip: undefined, tags: new Set() };
  assert.deepEqual(mergePatch(patch).map(String), [
    'SET a.b = 1',
    'REMOVE a.c',
    'SET ["x.y"] = [{"keep": null}]',
    'REMOVE tags',
  ]);
  assert.deepEqual(mergePatch({ a: patch.a }, { a: 'scalar' }).map(String), ['SET a = {"b": 1, "d": {}}']);
});

test('a patch reaches no prototype', () => {
  const patch = JSON.parse('{"__proto__":{"admin":true},"constructor":{"prototype":{"admin":true}}}');
  assert.deepEqual(applyUpdate(mergePatch(patch, {}), {}), patch);
  assert.equal({}.admin, undefined);
});

test('a patch that is too deep, too large or no object is refused', () => {
  const cycle = {};
  cycle.self = cycle;
  const shared = times(30, () => 0).reduce((half) => ({ a: half, b: half }), {});
  for (const patch of [nest(33), nest(10_000), nest(32, {}), cycle, shared, { text: 'x'.repeat(500_000) }]) {
    refused('limit-exceeded', () => mergePatch(patch, {}));
  }
  for (const patch of [null, [], 'text', { at: new Date() }])
    refused('invalid-value', () => mergePatch(patch));
});

test('a patch of more new maps than an item holds is refused', () => {
  const letters = times(400, (i) => String.fromCharCode(0x100 + i));
  const m = Object.fromEntries(times(130_000, (i) => [letters[i % 400] + letters[Math.floor(i / 400)], {}]));
  refused('limit-exceeded', () => mergePatch({ m }, { m: {} }));
});

test.run();
