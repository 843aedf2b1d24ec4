// Tells what a JavaScript value is. Unlike `instanceof`, these hold for objects of another realm,
// such as a test runner's sandbox, and for those of another copy of the SDK.

import { ACTION, CONDITION, OPERAND } from './brands.js';
import type { NumberValueLike, Numeric } from './values/decimal.js';

export const isObject = (input: unknown): input is object => typeof input === 'object' && input !== null;

const hasTag = (input: unknown, tag: string): boolean =>
  isObject(input) && (input as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === tag;

/** A bare `Proxy` of a Set or a Map has its tag, but throws on every use. */
const isUsable = (collection: unknown): boolean =>
  unlessThrown(() => (collection as ReadonlySet<unknown>).size) !== undefined;

export const isSet = (input: unknown): input is ReadonlySet<unknown> =>
  hasTag(input, 'Set') && isUsable(input);
export const isMap = (input: unknown): input is ReadonlyMap<unknown, unknown> =>
  hasTag(input, 'Map') && isUsable(input);
export const isBytes = (input: unknown): input is Uint8Array => hasTag(input, 'Uint8Array');
export const isEmptySet = (input: unknown): boolean => isSet(input) && input.size === 0;

export const isDate = (input: unknown): input is Date =>
  Object.prototype.toString.call(input) === '[object Date]';

export const isThenable = (input: unknown): input is PromiseLike<unknown> =>
  typeof (input as PromiseLike<unknown> | undefined)?.then === 'function';

export const isNumberValue = (input: unknown): input is NumberValueLike =>
  isObject(input) &&
  typeof (input as NumberValueLike).toBigInt === 'function' &&
  typeof (input as NumberValueLike).toAttributeValue === 'function';

export const isNumeric = (input: unknown): input is Numeric =>
  typeof input === 'number' || typeof input === 'bigint' || isNumberValue(input);

/** Whether its prototype is `Object.prototype`, of any realm, or it has none. */
export function isPlainObject(input: unknown): input is Record<string, unknown> {
  if (!isObject(input)) return false;
  const prototype: unknown = Object.getPrototypeOf(input);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether it is stored as a DynamoDB map. */
export const isMapLike = (input: unknown): input is object => isPlainObject(input) || isMap(input);

export const isExpression = (input: unknown): boolean =>
  isObject(input) && (OPERAND in input || CONDITION in input || ACTION in input);

/** Assigning to `__proto__` would change the object's prototype instead. */
export function setOwn<Value>(object: Record<string, Value>, name: string, value: Value): void {
  if (name !== '__proto__') object[name] = value;
  else Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
}

/** Reads an own property, and never an inherited one such as `constructor`. */
export const getOwn = <Value>(object: Readonly<Record<string, Value>>, name: string): Value | undefined =>
  Object.hasOwn(object, name) ? object[name] : undefined;

export function pick<Value>(
  item: Readonly<Record<string, Value>>,
  names: readonly string[],
): Record<string, Value> {
  const picked: Record<string, Value> = {};
  for (const name of Object.keys(item)) if (names.includes(name)) setOwn(picked, name, item[name] as Value);
  return picked;
}

export function omit<Value>(
  item: Readonly<Record<string, Value>>,
  names: readonly string[],
): Record<string, Value> {
  const rest: Record<string, Value> = {};
  for (const name of Object.keys(item)) if (!names.includes(name)) setOwn(rest, name, item[name] as Value);
  return rest;
}

export const nameOf = (error: unknown): string => (error as Error | undefined)?.name ?? 'Error';

/** What was given, as it reads in a message. It tells the kind of a value, never the value. */
export function describe(input: unknown): string {
  if (input === undefined || input === null || Number.isNaN(input)) return String(input);
  if (input === '') return 'an empty string';
  if (!isObject(input)) return `a ${typeof input}`;
  if (Array.isArray(input)) return 'an array';
  if (isPlainObject(input)) return 'a plain object';
  if (OPERAND in input) return 'an operand';
  if (CONDITION in input) return 'a condition';
  if (ACTION in input) return 'an action';
  if (isThenable(input)) return 'a Promise';
  return `an instance of ${input.constructor?.name || 'a class'}`;
}

/** The result of the application's code, or `undefined` if it throws. */
export function unlessThrown<Result>(run: () => Result): Result | undefined {
  try {
    return run();
  } catch {
    return undefined;
  }
}

/** The same text in a new string. V8 keeps a piece of a long string as a view, which holds all of it in memory. */
export const detached = (text: string): string => text.split('').join('');
