// What the manual says that a call does, in plain code. It imports nothing of the library.

import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import {
  codecOf,
  defaultsOf,
  derivationsOf,
  isValid,
  json,
  NOW,
  nonce,
  stripped,
  timeField,
  upgraded,
} from './application.js';
import { isAbsent } from './invariant.js';

const isObject = (value) => value?.constructor === Object;

function mapDeep(value, leaf) {
  if (Array.isArray(value)) return value.map((each) => mapDeep(each, leaf));
  if (!isObject(value)) return leaf(value);
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, mapDeep(each, leaf)]));
}

export const clone = (value) => mapDeep(value, (leaf) => (leaf instanceof Set ? new Set(leaf) : leaf));
const rounded = (value) =>
  mapDeep(value, (leaf) => (leaf instanceof NumberValue ? Number(leaf.value) : leaf));

export const without = (item, ...names) =>
  item && Object.fromEntries(Object.entries(item).filter(([name]) => !names.includes(name)));

const isEmptySet = (value) => value instanceof Set && !value.size;
export const withoutEmptySets = (item) =>
  without(item, ...Object.keys(item).filter((name) => isEmptySet(item[name])));

/** RFC 7396. */
export function merge(target, patch, keepNulls = false) {
  if (!isObject(patch)) return patch;
  const result = isObject(target) ? { ...target } : {};
  for (const [name, value] of Object.entries(patch)) {
    if ((value === null && !keepNulls) || isEmptySet(value)) delete result[name];
    else result[name] = merge(result[name], value, keepNulls);
  }
  return result;
}

export function modelOf(setup) {
  const converters = {
    ...(setup.dateKey && { [timeField(setup)]: (text) => new Date(text) }),
    ...(setup.days && { due: (text) => new Date(text) }),
    ...(setup.json && { prefs: json.decode }),
    ...(setup.nonce && { secret: nonce.decode }),
    ...(setup.timestamps === 'seconds' && { createdAt: (seconds) => new Date(seconds * 1000) }),
  };
  const { keys, others } = derivationsOf(setup);
  const managed = ['v', 'createdAt', 'updatedAt', ...[...keys, ...others].map(([name]) => name)];

  const requiredOf = ([, inputs, , , optional = []]) => inputs.filter((input) => !optional.includes(input));
  const lackingIn = (item, derivation) => requiredOf(derivation).filter((input) => isAbsent(item[input]));

  /** The item, with each derived attribute equal to its function. One that lacks an input stays as it is. */
  function withDerived(stored) {
    const item = { ...stored };
    for (const derivation of [...keys, ...others]) {
      const [name, , compute] = derivation;
      if (!lackingIn(item, derivation).length) item[name] = compute(item);
      if (item[name] === undefined) delete item[name];
    }
    return item;
  }

  /** The inputs that an item holds only inside a derived attribute. */
  const embedded = (stored) =>
    others.flatMap((each) => (stored?.[each[0]] === undefined ? [] : lackingIn(stored, each)));

  /**
   * What becomes of each derived attribute whose input is missing after a write that makes `next` of `stored`: it is
   * `kept` or `removed`, or the write is `refused`. `removes` are inputs that the write removes by name.
   */
  function fates(stored, next, removes = []) {
    function fateOf(derivation) {
      const [name, inputs] = derivation;
      const isRemoved = (input) => !isAbsent(stored[input]) || removes.includes(input);
      if (stored?.[name] === undefined || lackingIn(next, derivation).some(isRemoved)) return 'removed';
      const isSame = (input) => isDeepStrictEqual(meaning(stored)[input] ?? null, next[input] ?? null);
      return inputs.every(isSame) ? 'kept' : 'refused';
    }
    const fromFields = others.filter(([, inputs]) => !inputs.some((input) => managed.includes(input)));
    const lacking = fromFields.filter((derivation) => lackingIn(next, derivation).length);
    return Object.fromEntries(lacking.map((derivation) => [derivation[0], fateOf(derivation)]));
  }

  /** The defaults for the fields that an object lacks, and that `stored` does not hold inside a derived attribute. */
  const defaultsFor = (object, stored) =>
    without(defaultsOf(setup), ...Object.keys(object), ...embedded(stored));

  /** What the table takes to be stored. */
  const counted = (stored) => (setup.expiring && stored?.ttl <= NOW ? undefined : stored);

  function converted(stored) {
    const item = clone(stored);
    for (const [name, decode] of Object.entries(converters))
      if (name in item) item[name] = decode(item[name]);
    return item;
  }

  /** What a projection gives. */
  const part = (stored) => converted(setup.numbers === 'rounded' ? rounded(stored) : stored);

  /** What `get` gives. */
  function read(stored) {
    if (!stored) return undefined;
    const item = setup.upgrades === 'afterRead' ? { ...upgraded(part(stored)), format: 2 } : part(stored);
    const shown = setup.hides ? without(item, ...[...keys, ...others].map(([name]) => name)) : item;
    return codecOf(setup)?.decode(shown) ?? shown;
  }

  /** All that an item means, with what the application never sees, and without what the table fills in. */
  const meaning = (stored) =>
    stored && without(setup.upgrades ? upgraded(converted(stored)) : converted(stored), ...managed);

  const isOwn = (stored) => !setup.only || stored.type === 'order';
  const passes = (item) => !setup.validated || isValid(item);

  /** Whether the application sees less of the lines than there is. */
  const hidesLines = (stored) => !isDeepStrictEqual(read(stored).lines, stored.lines);

  /** The code of the first guard of a write that fails. */
  function refusal(stored, { expects, condition, version }) {
    if (expects === 'new') return stored && 'item-exists';
    if (expects === 'existing' && !stored) return 'item-missing';
    if (stored && !isOwn(stored)) return 'condition-failed';
    if (condition && stored?.status !== condition) return 'condition-failed';
    if (version === 'none' ? stored : version !== undefined && stored?.v !== version)
      return 'version-conflict';
    return undefined;
  }

  /** What every write must leave in the attributes that the table fills in. */
  function checkManaged(before, after, { put }) {
    if (setup.versioned) assert.equal(after.v, ((put ?? before)?.v ?? 0) + 1);
    if (!setup.timestamps) return;
    assert.equal(typeof after.createdAt, setup.timestamps === 'seconds' ? 'number' : 'string');
    assert.match(after.updatedAt, /^2\d{3}-/);
    if (!put && before?.createdAt) assert.equal(after.createdAt, before.createdAt);
  }

  /** The meaning of an item that is put. `source` is the item that the object was read from. */
  const meaningOfPut = (object, source) =>
    withoutEmptySets(
      without(
        { ...(setup.strips ? stripped(object) : object), ...defaultsFor(object, source) },
        ...managed,
        'format',
      ),
    );

  return {
    withDerived,
    embedded,
    fates,
    defaultsFor,
    inputsOf: Object.fromEntries([...keys, ...others].map(([name, inputs]) => [name, inputs])),
    counted,
    read,
    part,
    meaning,
    meaningOfPut,
    managed,
    isOwn,
    passes,
    hidesLines,
    refusal,
    checkManaged,
  };
}
