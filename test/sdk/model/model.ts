// What the manual says that a call does, in plain code. It imports nothing of the library.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import {
  codecOf,
  derivationsOf,
  isValid,
  json,
  NOW,
  nonce,
  stripped,
  timeField,
  upgraded,
} from './application.js';

const isObject = (value) => value?.constructor === Object;

function mapDeep(value, leaf) {
  if (Array.isArray(value)) return value.map((each) => mapDeep(each, leaf));
  if (!isObject(value)) return leaf(value);
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, mapDeep(each, leaf)]));
}

export const clone = (value) => mapDeep(value, (leaf) => leaf);
const rounded = (value) =>
  mapDeep(value, (leaf) => (leaf instanceof NumberValue ? Number(leaf.value) : leaf));

export const without = (item, ...names) =>
  item && Object.fromEntries(Object.entries(item).filter(([name]) => !names.includes(name)));

/** RFC 7396. */
export function merge(target, patch, keepNulls = false) {
  if (!isObject(patch)) return patch;
  const result = isObject(target) ? { ...target } : {};
  for (const [name, value] of Object.entries(patch)) {
    if (value === null && !keepNulls) delete result[name];
    else result[name] = merge(result[name], value, keepNulls);
  }
  return result;
}

export function modelOf(setup) {
  const converters = {
    ...(setup.dateKey && { [timeField(setup)]: (text) => new Date(text) }),
    ...(setup.json && { prefs: json.decode }),
    ...(setup.nonce && { secret: nonce.decode }),
    ...(setup.timestamps === 'seconds' && { createdAt: (seconds) => new Date(seconds * 1000) }),
  };
  const { keys, others } = derivationsOf(setup);
  const managed = ['v', 'createdAt', 'updatedAt', ...[...keys, ...others].map(([name]) => name)];

  /** The item, with each derived attribute equal to its function. */
  function withDerived(stored) {
    const item = { ...stored };
    for (const [name, inputs, compute, , optional = []] of [...keys, ...others]) {
      item[name] = inputs.every(
        (input) => optional.includes(input) || (item[input] !== undefined && item[input] !== null),
      )
        ? compute(item)
        : undefined;
      if (item[name] === undefined) delete item[name];
    }
    return item;
  }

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

  /** The meaning of an item that is put. */
  const meaningOfPut = (object) => without(setup.strips ? stripped(object) : object, ...managed, 'format');

  return {
    withDerived,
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
