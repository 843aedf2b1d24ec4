// Copies and compares the application's objects, which may hold anything.
import {
  isBytes,
  isDate,
  isEmptySet,
  isMap,
  isMapLike,
  isNumberValue,
  isObject,
  isSet,
} from '../../model/javascript.js';

type Fields = Map<unknown, unknown>;

const isLeaf = (value: unknown): boolean =>
  !isObject(value) || isDate(value) || isBytes(value) || isNumberValue(value) || isSet(value);

/** The elements, entries or fields of a container. `undefined` and empty sets are left out, as in a stored map. */
export function fieldsOf(value: unknown): Fields | undefined {
  if (isLeaf(value)) return undefined;
  const all = Array.isArray(value) || isMap(value) ? [...value.entries()] : Object.entries(value as object);
  return new Map(all.filter(([, each]) => each !== undefined && !isEmptySet(each)));
}

/**
 * Makes a deep copy, and records the copy of each container in `copies`. The copy of a class instance lacks its
 * private fields.
 */
export function copyOf<Value>(value: Value, copies = new Map<unknown, unknown>()): Value {
  if (isDate(value)) return new Date(value.getTime()) as Value;
  if (isBytes(value)) return Uint8Array.prototype.slice.call(value) as Value;
  if (isSet(value)) return new Set([...value].map((member) => copyOf(member, copies))) as Value;
  if (isLeaf(value)) return value;
  if (copies.has(value)) return copies.get(value) as Value;
  const copy = isMap(value)
    ? new Map()
    : Array.isArray(value)
      ? []
      : Object.create(Object.getPrototypeOf(value));
  copies.set(value, copy);
  if (isMap(value)) for (const [name, each] of value) copy.set(name, copyOf(each, copies));
  else for (const [name, each] of Object.entries(value as object)) setField(copy, name, copyOf(each, copies));
  return copy;
}

/** Defines a field without calling a setter of the object's class. */
export function setField(object: object, name: string, value: unknown): void {
  Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
}

function isSameLeaf(a: unknown, b: unknown, sure: boolean): boolean {
  if (isDate(a) && isDate(b)) return Object.is(a.getTime(), b.getTime());
  if (isBytes(a) && isBytes(b)) return a.length === b.length && a.every((byte, i) => byte === b[i]);
  if (isNumberValue(a) && isNumberValue(b)) return `${a}` === `${b}`;
  if (!isSet(a) || !isSet(b)) return a === b || Object.is(a, b);
  const isInB = (member: unknown): boolean =>
    isObject(member) ? [...b].some((other) => compareObjects(member, other, sure, [])) : b.has(member);
  return a.size === b.size && [...a].every(isInB);
}

function compareObjects(a: unknown, b: unknown, sure: boolean, around: readonly unknown[]): boolean {
  const [first, second] = [fieldsOf(a), fieldsOf(b)];
  if (!first || !second) return isSameLeaf(a, b, sure);
  if (sure && ![a, b].every((each) => Array.isArray(each) || isMapLike(each))) return false;
  if (Array.isArray(a) !== Array.isArray(b) || first.size !== second.size) return false;
  if (around.includes(a)) return true;
  const inside = [...around, a];
  return [...first].every(([name, each]) => compareObjects(each, second.get(name), sure, inside));
}

/** Deep equality. Class instances are compared by their own enumerable fields. */
export const looksSame = (a: unknown, b: unknown): boolean => compareObjects(a, b, false, []);

/** Deep equality that is false for class instances, since they may differ in a private field. */
export const isSurelySame = (a: unknown, b: unknown): boolean => compareObjects(a, b, true, []);
