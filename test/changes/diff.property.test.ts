import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { applyUpdate, diff, forUpdate } from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import { drawing, item, typeOf, unlessRefused } from '../support/arbitraries.js';
import { property, tally, times } from '../support/expect.js';
import { canonical, wire } from '../support/wire.js';

/** A copy with several related edits, made in plain JavaScript. */
function edited(value, draw) {
  const { any, chance, pick } = draw;
  const type = typeOf(value);
  const some = () => draw.several(2, () => (chance(40) && value.length ? pick(...value) : any('S')));
  const thinned = (all) => all.filter(() => chance(70));
  if (type === 'M') {
    const entries = Object.entries(value)
      .filter(() => chance(92))
      .map(([name, each]) => [name, chance(70) ? edited(each, draw) : each]);
    return Object.fromEntries(chance(20) ? [...entries, [any('name'), any('value')]] : entries);
  }
  if (type === 'L') {
    return pick(
      () => [...some(), ...value],
      () => [...value, ...some()],
      () => [...some(), ...value, ...some()],
      () => thinned(value),
      () => [...thinned(value), ...some()],
      () => value.toReversed(),
      () => value.map((each) => (chance(40) ? edited(each, draw) : each)),
    )();
  }
  if (!(value instanceof Set)) return chance(50) ? any(type) : any('value');
  const members = [...(chance(50) ? value : thinned([...value])), ...(chance(50) ? any(type) : [])];
  return members.length ? new Set(members) : any('value');
}

test('applying a diff gives the other item, in memory and in DynamoDB', async () => {
  const cases = tally();
  await property(800, item, item, fc.gen(), async (before, unrelated, g) => {
    const draw = drawing(g, before);
    const after = draw.pick(
      () => unrelated,
      () => unlessRefused(() => applyUpdate(draw.actions(), before)),
      ...times(3, () => () => edited(before, draw)),
    )();
    const actions = diff(before, after);
    assert.deepEqual(canonical(applyUpdate(actions, before)), canonical(after));
    assert.deepEqual(diff(after, after), []);
    await wire.store(before);
    assert.deepEqual(
      await (actions.length ? wire.update(forUpdate(actions)) : wire.read()),
      canonical(after),
    );
    cases.add(...(actions.join(' ').match(/SET|REMOVE|ADD|DELETE|list_append/g) ?? []));
  });
  cases.atLeast(0.005, ['SET', 'REMOVE', 'ADD', 'DELETE', 'list_append']);
});

/** The table of docs/changes.md, on canonical values: the keyword and the path of each action. */
function narrowest(before, after, at) {
  if (isDeepStrictEqual(before, after)) return [];
  if (!after) return [`REMOVE ${at}`];
  const [[type, now]] = Object.entries(after);
  const old = before?.[type];
  const whole = [`SET ${at}`];
  if (old === undefined || !/^(M|L|.S)$/.test(type)) return whole;
  if (type === 'M')
    return Object.keys({ ...old, ...now }).flatMap((name) =>
      narrowest(old[name], now[name], `${at}.${name}`),
    );
  if (type !== 'L') {
    const holds = (all, some) => some.every((member) => all.includes(member));
    return holds(now, old) ? [`ADD ${at}`] : holds(old, now) ? [`DELETE ${at}`] : whole;
  }
  if (now.length > old.length) {
    const grew = [now.slice(0, old.length), now.slice(now.length - old.length)].some((part) =>
      isDeepStrictEqual(part, old),
    );
    return grew ? [`APPEND ${at}`] : whole;
  }
  const rest = [...now];
  const removals = old.flatMap((each, i) =>
    isDeepStrictEqual(each, rest[0]) && rest.shift() ? [] : `REMOVE ${at}[${i}]`,
  );
  const shrunk = now.length && !rest.length ? removals : whole;
  const actions =
    now.length < old.length ? shrunk : now.flatMap((each, i) => narrowest(old[i], each, `${at}[${i}]`));
  return actions.length > 100 ? whole : actions;
}

const { plain } = fc.letrec((tie) => ({
  plain: fc.oneof(
    { maxDepth: 3 },
    fc.nat(3),
    fc.uniqueArray(fc.nat(3), { minLength: 1 }).map((members) => new Set(members)),
    fc.array(tie('plain'), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom('a', 'b', 'c'), tie('plain'), { noNullPrototype: true }),
  ),
}));

test('a diff has the narrowest actions that the manual lists', () =>
  property(1500, plain, fc.gen(), (value, g) => {
    const draw = {
      ...drawing(g, {}),
      any: (kind) => ({ name: 'd', NS: new Set([7]) })[kind] ?? draw.pick(1, 2, 'x'),
    };
    const long = draw.chance(3) && times(draw.pick(100, 101), (i) => i);
    const [before, after] = (long ? [long, long.map((i) => i + 1)] : [value, edited(value, draw)]).map(
      (v) => ({ v }),
    );
    const found = diff(before, after).map((action) =>
      `${action}`
        .replace(/^SET( \S+) = list_append/, 'APPEND$1 ')
        .split(' ', 2)
        .join(' '),
    );
    assert.deepEqual(found.sort(), narrowest(canonical(before).v, canonical(after).v, 'v').sort());
  }));

test.run();
