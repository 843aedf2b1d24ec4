import assert from 'node:assert/strict';
import { forParents, forUpdate, mergePatch, N, parseUpdate, remove, S, setAll } from 'dynamodb-xspec';
import { test } from 'uvu';
import { passes, read, store } from '../support/dynamo.js';
import { refused, times } from '../support/expect.js';
import { wire } from '../support/wire.js';

/** The targets of each spec. */
const mapsOf = (...all) =>
  forParents(...all).map((spec) =>
    parseUpdate(spec.UpdateExpression, spec).map(
      (action) => /^SET (.*) = if_not_exists\(\1,\{\}\)$/.exec(action)[1],
    ),
  );

test('each depth gets one spec, outermost first, with each map once', () => {
  const actions = [
    N('a.b.c.n').add(1),
    remove('a.b.x'),
    undefined,
    mergePatch({ m: { n: 1 }, top: 1 }),
    S(['a', 'b.c', 'd']).set('x'),
  ];
  assert.deepEqual(mapsOf(actions), [['a', 'm'], ['a.b', 'a["b.c"]'], ['a.b.c']]);
});

test('actions on top-level attributes need no spec', () => {
  assert.deepEqual(
    [forParents(setAll({ a: { b: 1 } })), forParents(undefined), forParents(remove('l[0]'))],
    [[], [], []],
  );
});

test('no list is made, and no element of one', () => {
  assert.deepEqual(mapsOf(N('a[0].b.c').add(1)), [['a[0].b']]);
  assert.deepEqual(mapsOf([N('m.l[0][1].n').add(1), remove('k[2].x')]), [['m']]);
});

test('each spec carries the condition, so that a write which is forbidden makes no map', async () => {
  const specs = forParents(N('a.b.n').add(1), S('owner').eq('me'));
  assert.equal(specs.length, 2);
  await store({ owner: 'you', a: {} });
  for (const spec of specs) assert.equal(await passes(wire.update(spec)), false);
  assert.deepEqual(await read(), { owner: 'you', a: {} });
});

test('a depth with more maps than one expression holds is split', async () => {
  const actions = times(280, (i) => N([`m${i}`, 'n']).add(1));
  const specs = forParents(actions, S('owner').notExists());
  assert.equal(specs.length, 2);
  await store(undefined);
  for (const spec of [...specs, forUpdate(actions)]) await wire.update(spec);
  assert.deepEqual(await read(), Object.fromEntries(times(280, (i) => [`m${i}`, { n: 1 }])));
});

test('what could not be an update is refused before a map is made', () => {
  refused('overlapping-paths', () => forParents([remove('a.b'), N('a.b.c').add(1)]));
  refused('invalid-operand', () => forParents({ a: { b: 1 } }));
  refused('invalid-operand', () => forParents(N('a').add(1), true));
  refused('limit-exceeded', () =>
    forParents([remove('a.b'), remove('c.d')], N('n').in(times(1000, (i) => i))),
  );
});

test.run();
