// forParents against DynamoDB Local, on items from which some maps have been taken away.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { forParents, forUpdate, M, parseProjection } from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import {
  drawing,
  item,
  name,
  placesIn,
  typeOf,
  unlessRefused,
  withExactNumbers,
} from '../support/arbitraries.js';
import { property, tally } from '../support/expect.js';
import { canonical, wire } from '../support/wire.js';

/** An item that surely has nested maps, one of them inside a list. */
const nested = fc
  .tuple(item, item, item, item, name)
  .map(([outer, inner, deepest, element, key]) =>
    withExactNumbers({ ...outer, m: { ...inner, [key]: deepest }, l: [{ e: element }] }),
  );

/** A copy in which `change` has replaced the value at a path. `undefined` takes an entry out of its map. */
function changedAt(holder, [first, ...rest], change) {
  const value = Object.hasOwn(holder, first) ? holder[first] : undefined;
  const next = rest.length ? changedAt(value, rest, change) : change(value);
  if (Array.isArray(holder)) return holder.with(first, next);
  return Object.fromEntries(
    Object.entries({ ...holder, [first]: next }).filter(([, each]) => each !== undefined),
  );
}

/** Read from the text of the update, so that it owes nothing to forParents. */
function targetsOf(actions) {
  return actions.map((action) => {
    const spec = forUpdate(action);
    return parseProjection(spec.UpdateExpression.split(' ')[1], spec)[0];
  });
}

/** The item with an empty map wherever a target needs one, or `undefined` if something else stands in the way. */
function withMaps(subject, targets) {
  let result = subject;
  for (const target of targets) {
    let holder = result;
    for (const [depth, segment] of target.slice(0, -1).entries()) {
      const needed = typeof target[depth + 1] === 'number' ? 'L' : 'M';
      if (!Object.hasOwn(holder, segment)) {
        if (needed === 'L' || typeof segment === 'number') return undefined;
        result = changedAt(result, target.slice(0, depth + 1), () => ({}));
        holder = {};
      } else holder = holder[segment];
      if (typeOf(holder) !== needed) return undefined;
    }
  }
  return result;
}

const outcomeOf = (spec) =>
  wire
    .update(spec)
    .catch((error) => (error.name === 'ValidationException' ? 'refused' : Promise.reject(error)));

test('its specs change nothing but the missing maps, and the update then does what it would with them', async () => {
  const cases = tally();
  await property(300, nested, fc.gen(), async (whole, g) => {
    const draw = drawing(g, whole, withExactNumbers);
    const actions = unlessRefused(() => draw.actions().flat());
    const spec = unlessRefused(() => forUpdate(actions));
    const targets = targetsOf(actions);
    const maps = placesIn(whole).filter(({ type, path }) => type === 'M' && typeof path.at(-1) === 'string');
    const above = maps.filter(({ path }) =>
      targets.some((target) => isDeepStrictEqual(target.slice(0, path.length), path)),
    );
    const lacking = changedAt(whole, draw.pick(...(above.length ? above : maps)).path, () => undefined);
    const expected = withMaps(lacking, targets);

    await wire.store(lacking);
    const specs = forParents(actions, M('absent').notExists());
    // They are sent twice, since they are safe to repeat.
    for (const each of [...specs, ...specs]) await outcomeOf(each);
    if (!expected) {
      assert.equal(await outcomeOf(spec), 'refused');
      return cases.add('blocked');
    }
    assert.deepEqual(await wire.read(), canonical(expected), `${actions.join('; ')}`);
    const outcome = await outcomeOf(spec);
    await wire.store(expected);
    assert.deepEqual(outcome, await outcomeOf(spec));
    cases.add(outcome === 'refused' ? outcome : expected === lacking ? 'needless' : 'mended');
  });
  cases.atLeast(0.1, ['mended', 'blocked']);
  cases.report('updates', ['mended', 'needless', 'refused', 'blocked']);
});

test('it makes each map above a target, and no list or element of one', () =>
  property(200, fc.array(fc.constantFrom('a', 0), { maxLength: 5 }), (rest) => {
    const path = ['m', ...rest];
    const maps = [...path.keys()]
      .filter((i) => path[i] === 'a' && path[i - 1] !== 0)
      .map((i) => path.slice(0, i));
    const made = forParents(M(path).remove()).map(
      (spec) => parseProjection(spec.UpdateExpression.split(' ')[1], spec)[0],
    );
    assert.deepEqual(made, maps);
  }));

test.run();
