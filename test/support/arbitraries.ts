import { NumberValue } from '@aws-sdk/lib-dynamodb';
import * as x from 'dynamodb-xspec';
import fc from 'fast-check';

/** `k` is the test table's key, so it is left out. */
export const name = fc.constantFrom(
  ...[
    'a',
    'b',
    'c',
    'a',
    'b',
    'status',
    'size',
    'a.b',
    'a b',
    'l[0]',
    '#0',
    ':0',
    '0',
    '名前',
    'toString',
    '__proto__',
    'constructor',
  ],
);

const string = fc.oneof(
  fc.constantFrom(
    '',
    'a',
    'ab',
    'abc',
    'b',
    '1',
    'true',
    'null',
    'é',
    '\uffff',
    '😀',
    'a😀',
    '"',
    '[1]',
    'a", "b',
  ),
  // The code points on both sides of each step in UTF-8's length, and of the surrogates.
  fc.string({
    unit: fc.constantFrom(...'\x7f\x80\u07ff\u0800\ud7ff\ue000\u{10000}\u{10ffff}'),
    maxLength: 2,
  }),
  fc.string({ unit: fc.constantFrom('a', 'b', '😀', '\uffff', ' '), maxLength: 4 }),
);

/** The text of a number of up to `most` digits, whose first digit stands for one of these powers of ten. */
export const decimal = (most, powers) =>
  fc
    .tuple(
      fc.constantFrom('', '', '-'),
      fc.integer({ min: 1, max: 9 }),
      fc
        .oneof(fc.nat(2), fc.integer({ min: most - 3, max: most - 1 }), fc.nat(most - 1))
        .chain((length) =>
          fc.string({ unit: fc.constantFrom(...'0159'), minLength: length, maxLength: length }),
        ),
      fc.constantFrom(...powers),
    )
    .map(([sign, first, rest, power]) => `${sign}${first}${rest && `.${rest}`}e${power}`);

const number = fc.oneof(
  decimal(38, [-130, -129, -38, -1, 0, 1, 15, 37, 124, 125]).map(NumberValue.from),
  { weight: 6, arbitrary: fc.integer({ min: -2, max: 4 }) },
  {
    weight: 2,
    arbitrary: fc.constantFrom(
      0.1,
      0.2,
      0.3,
      -1.5,
      1e-7,
      1e-130,
      100,
      2 ** 53 - 1,
      1n,
      3n,
      2n ** 53n + 1n,
      -(10n ** 37n),
    ),
  },
  fc
    .constantFrom('1.0', '0.10', '3e0', '9'.repeat(38), `0.${'3'.repeat(38)}`, '9e125', '-0.5')
    .map(NumberValue.from),
);

const binary = fc
  .array(fc.constantFrom(0, 1, 127, 128, 255), { maxLength: 3 })
  .map((list) => new Uint8Array(list));
const setOf = (member) => fc.array(member, { minLength: 1, maxLength: 3 }).map((members) => new Set(members));
const mapOf = (value, size) => fc.array(fc.tuple(name, value), size).map(Object.fromEntries);

/** Past index 9, where the order of text is not that of numbers. */
const longList = fc.array(fc.oneof(fc.nat(20), fc.constantFrom('a', 'b')), { minLength: 10, maxLength: 13 });

export const { value, ...ofType } = fc.letrec((tie) => ({
  S: string,
  N: number,
  B: binary,
  BOOL: fc.boolean(),
  NULL: fc.constant(null),
  SS: setOf(string),
  NS: setOf(number),
  BS: setOf(binary),
  L: fc.oneof({ weight: 6, arbitrary: fc.array(tie('value'), { maxLength: 4 }) }, longList),
  M: mapOf(tie('value'), { maxLength: 3 }),
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(...['S', 'S', 'N', 'N', 'B', 'BOOL', 'NULL', 'SS', 'NS', 'BS'].map(tie)),
    ...['S', 'N', 'NS', 'L', 'L', 'M', 'M'].map(tie),
  ),
}));

export const TYPES = Object.keys(ofType);
export const item = mapOf(value, { minLength: 3, maxLength: 8 });

export function typeOf(found) {
  if (typeof found === 'string') return 'S';
  if (typeof found === 'boolean') return 'BOOL';
  if (found === null) return 'NULL';
  if (found instanceof Uint8Array) return 'B';
  if (found instanceof Set) return `${typeOf([...found][0])}S`;
  if (Array.isArray(found)) return 'L';
  return typeof found === 'object' && !(found instanceof NumberValue) ? 'M' : 'N';
}

/** Puts every number but the small whole ones into a NumberValue, so that no sum comes back rounded. */
export function withExactNumbers(found) {
  const type = typeOf(found);
  if (type === 'L') return found.map(withExactNumbers);
  if (type === 'M')
    return Object.fromEntries(Object.entries(found).map(([key, child]) => [key, withExactNumbers(child)]));
  return type === 'N' && !Number.isInteger(found) ? NumberValue.from(`${found}`) : found;
}

/** Every attribute of an item, at every depth. */
export function placesIn(container, parent = []) {
  const entries = Array.isArray(container) ? [...container.entries()] : Object.entries(container);
  return entries.flatMap(([key, found]) => {
    const place = { path: [...parent, key], found, type: typeOf(found) };
    return [place, ...(place.type === 'L' || place.type === 'M' ? placesIn(found, place.path) : [])];
  });
}

// `fc.gen()` keeps every function that it is given, so it must get the same few.
const upTo = (most) => fc.noBias(fc.nat(most));
const unbiased = (kind) => fc.noBias({ name, value, ...ofType }[kind]);
const pick = (g, ...options) => options[g(upTo, options.length - 1)];
const chance = (g, percent) => g(upTo, 99) < percent;

/**
 * Draws expressions that mostly name what `subject` holds, so that they bite. A draw may throw an XspecError,
 * as a user's call would. `g` comes from `fc.gen()`, and `adapt` is applied to every value drawn.
 */
export function drawing(g, subject, adapt = (drawn) => drawn) {
  const places = placesIn(subject);
  const any = (kind) => adapt(g(unbiased, kind));

  /** Mostly a place of one of these types; sometimes one that is missing, or holds something else. */
  function place(types = TYPES) {
    const fitting = places.filter(({ type }) => types.includes(type));
    if (fitting.length && chance(g, 80)) return pick(g, ...fitting);
    const near = places.length && chance(g, 55) ? pick(g, ...places) : { path: [], type: 'M' };
    const type = pick(g, ...types);
    if (near.type === 'L' || (near.path.length && chance(g, 10)))
      return { path: [...near.path, g(upTo, chance(g, 70) ? 6 : 15)], type };
    return { path: near.type === 'M' || chance(g, 30) ? [...near.path, any('name')] : near.path, type };
  }

  const operand = ({ path, type }) => x[type](path);
  const like = ({ found, type }) => (found !== undefined && chance(g, 45) ? found : any(type));
  const other = (at) => (chance(g, 20) ? operand(place([at.type])) : like(at));

  function partOf({ found, type }) {
    if (found === undefined || chance(g, 30)) return any(type === 'L' ? 'value' : type[0]);
    if (type === 'B') return found.slice(g(upTo, 1), 2);
    const parts = [...found];
    return type === 'S' ? parts.slice(g(upTo, 1), 2).join('') : parts.length ? pick(g, ...parts) : null;
  }

  function between(target, low, high) {
    try {
      return target.between(low, high);
    } catch {
      return target.between(high, low);
    }
  }

  function term() {
    const scalar = () => place(['S', 'N', 'B']);
    const on = (at, make) => make(operand(at), at);
    const order = pick(g, 'lt', 'le', 'gt', 'ge');
    return pick(
      g,
      () => on(place(), (target, at) => target[pick(g, 'eq', 'ne')](other(at))),
      () =>
        x
          .attribute(place().path)
          [pick(g, 'eq', 'ne')](chance(g, 50) ? any('value') : x.attribute(place().path)),
      () => on(scalar(), (target, at) => target[order](other(at))),
      () => x.attribute(place().path)[order](x.attribute(place().path)),
      () => on(scalar(), (target, at) => between(target, other(at), other(at))),
      () => on(place(), (_, at) => x.attribute(at.path).in(any('value'), other(at), like(at))),
      () => on(place(['S', 'B']), (target, at) => target.beginsWith(chance(g, 15) ? other(at) : partOf(at))),
      () => on(place(['S', 'B', 'SS', 'NS', 'BS', 'L']), (target, at) => target.contains(partOf(at))),
      () => x.attribute(place().path).contains(x.attribute(place().path)),
      () => operand(place())[pick(g, 'exists', 'notExists')](),
      () => on(place(), (target, at) => target.hasType(chance(g, 50) ? at.type : pick(g, ...TYPES))),
      () => x.attribute(place().path).size()[pick(g, 'eq', 'ne', order)](g(upTo, 3)),
      () => operand(place(['N']))[pick(g, 'eq', order)](x.attribute(place().path).size()),
    )();
  }

  /** Mostly one that a vector search takes. */
  function searchTerm() {
    const type = pick(g, 'S', 'N', 'B');
    const [target, number] = [x[type]([any('name')]), x.N([any('name')])];
    return pick(
      g,
      () => target[pick(g, 'eq', 'ne', 'in')](any(type)),
      () => target[pick(g, 'exists', 'notExists')](),
      () => number[pick(g, 'lt', 'le', 'gt', 'ge')](any('N')),
      () => (chance(g, 70) ? between(number, any('N'), any('N')) : term()),
    )();
  }

  function condition(depth = 3, leaf = term) {
    if (!depth || chance(g, 30)) return leaf();
    const inner = () => condition(depth - 1, leaf);
    return pick(
      g,
      () => inner().and(inner()),
      () => inner().or(inner()),
      () => x.and(inner(), inner()),
      () => x.or(inner(), inner()),
      () => x.not(inner()),
      () => x.parenthesize(inner()),
    )();
  }

  function action(near) {
    const target = (types) => (near && types.includes(near.type) && chance(g, 70) ? near : place(types));
    const on = (types, make) => ((at) => make(operand(at), at))(target(types));
    const source = (at) => {
      const from = operand(chance(g, 70) ? at : place([at.type]));
      return chance(g, 35) ? from.ifNotExists(chance(g, 85) ? like(at) : operand(place([at.type]))) : from;
    };
    const SETS = ['SS', 'NS', 'BS'];
    return pick(
      g,
      () => x.attribute(target(TYPES).path).set(any('value')),
      () => on(TYPES, (to, at) => to.set(chance(g, 50) ? like(at) : operand(place([at.type])))),
      () => on(TYPES, (to, at) => to.setIfNotExists(other(at))),
      () => on(TYPES, (to) => to.remove()),
      () => on(['N'], (to, at) => to.set(source(at)[pick(g, 'plus', 'minus')](other(at)))),
      () => on(['N'], (to, at) => to.set(x.minus(like(at), source(at)))),
      () => on(['N'], (to, at) => to.add(like(at))),
      () => on(['L'], (to, at) => to.set(source(at).listAppend(other(at)))),
      () => on(['L'], (to) => to[pick(g, 'append', 'prepend')](any('value'))),
      () => on(SETS, (to, at) => to.append(like(at))),
      () => on(SETS, (to, at) => to.delete(chance(g, 50) ? like(at) : partOf(at))),
    )();
  }

  const several = (most, draw) => Array.from({ length: 1 + g(upTo, most - 1) }, () => draw());
  return {
    place,
    any,
    like,
    partOf,
    pick: (...options) => pick(g, ...options),
    several,
    condition,
    searchTerm,
    action,
    chance: (percent) => chance(g, percent),
    actions: (most = 3) => several(most, action),
    /** Gives every number and string another value. */
    perturbation: () =>
      places
        .filter(({ type }) => type === 'N' || type === 'S')
        .map((at) => operand(at).set(at.type === 'N' ? 17 : 'newer')),
    paths: () => several(5, () => place().path),
  };
}

const CODES = [
  ...[
    'invalid-path',
    'invalid-value',
    'invalid-operand',
    'overlapping-paths',
    'limit-exceeded',
    'invalid-key-condition',
  ],
  ...['empty-expression', 'unused-part', 'syntax', 'invalid-update', 'invalid-item'],
];

/** `{ result }` of `make`, or the `{ code, path }` with which the library refuses it. */
export function attempt(make) {
  try {
    return { result: make() };
  } catch (error) {
    if (!(error instanceof x.XspecError) || !x.isXspecError(error, ...CODES)) throw error;
    return { code: error.code, path: error.path, error };
  }
}

/** The result of `make`, or `undefined` if the library refuses the draw. */
export const orNothing = (make) => attempt(make).result;

/**
 * The result of `make`, or a discarded case. Only the refusals of the grammar, and of an update on its item, are discarded:
 * the meanings and the differential properties show that DynamoDB has those too. A drawn value or path is always valid.
 */
export function unlessRefused(make) {
  const { result, code, error } = attempt(make);
  if (code && !['invalid-operand', 'overlapping-paths', 'empty-expression', 'invalid-update'].includes(code))
    throw error;
  return result ?? fc.pre(false);
}

/** A builder for `operation`, filled with random parts. */
export function randomBuilder(draw, operation) {
  const builder = new x.ExpressionSpecBuilder();
  if (operation === 'Update') builder.addUpdate(draw.actions(5));
  if (operation === 'Query') builder.withKeyCondition(x.S('k').eq('1'));
  if (operation === 'ConditionCheck' || (operation !== 'GetItem' && draw.chance(80)))
    builder.withCondition(draw.condition(4, operation === 'SearchVectors' ? draw.searchTerm : undefined));
  if (['GetItem', 'Query', 'Scan', 'SearchVectors'].includes(operation) && draw.chance(80))
    builder.addProjections(...draw.paths());
  return builder;
}

export const operation = fc.constantFrom(
  'Update',
  'Update',
  'Put',
  'DeleteItem',
  'GetItem',
  'Query',
  'Scan',
  'ConditionCheck',
);

/** With the one that DynamoDB Local cannot run. */
export const anyOperation = fc.oneof({ arbitrary: operation, weight: 6 }, fc.constant('SearchVectors'));
