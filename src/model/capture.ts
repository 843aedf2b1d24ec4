import { type NumberValueLike, type Numeric, numberValueLike, toDecimal } from './decimal.js';
import { checkLimit, fail } from './fail.js';
import { CONTAINER_BYTES, MAX_DEPTH, MAX_EXPRESSION_BYTES } from './limits.js';
import { type AttributeType, makeNode, type ValueNode } from './nodes.js';
import { nameSize } from './path.js';
import type { Segment, Segments } from './segments.js';
import { utf8Length } from './utf8.js';
import { identity, SCALAR_TYPES } from './value.js';

/** Unlike `instanceof`, this holds for objects of another realm, such as a test runner's sandbox. */
export const tagOf = (input: unknown): unknown =>
  (input as { [Symbol.toStringTag]?: string })?.[Symbol.toStringTag];

export const isEmptySet = (input: unknown): boolean =>
  typeof input === 'object' && tagOf(input) === 'Set' && !(input as Set<unknown>).size;

/** Its prototype is that of some realm's objects, or it has none. */
export const isPlainObject = (input: unknown): input is object =>
  !!input && !Object.getPrototypeOf(Object.getPrototypeOf(input) ?? input);

/** Checks and copies a JavaScript value. `at` is the attribute that errors name. */
export const capture = (input: unknown, at: Segments, ancestors?: readonly unknown[]): ValueNode => {
  if (typeof input === 'string') return makeNode('value', input, 'S', utf8Length(input));
  if (typeof input === 'boolean') return makeNode('value', input, 'BOOL', 1);
  if (input === null) return makeNode('value', input, 'NULL', 1);
  if (typeof input === 'number' || typeof input === 'bigint') return captureNumber(input, at);
  if (
    typeof (input as NumberValueLike)?.toBigInt === 'function' &&
    (input as NumberValueLike).toAttributeValue
  ) {
    return captureNumber(numberValueLike(input as NumberValueLike), at);
  }
  if (tagOf(input) === 'Uint8Array') {
    return makeNode('value', new Uint8Array(input as Uint8Array), 'B', (input as Uint8Array).length);
  }
  return captureContainer(input, at, ancestors);
};

const captureNumber = (data: Numeric, at: Segments): ValueNode => {
  const size =
    typeof data === 'number' && !(Math.abs(data) < 2 ** 53)
      ? 0
      : Number.isInteger(data)
        ? integerSize(data as number)
        : toDecimal(data)[1];
  return size
    ? makeNode('value', data, 'N', size)
    : fail(
        'invalid-value',
        'use this number',
        'Pass up to 38 digits, 1e-130 to 1e126, as a bigint or NumberValue past 2^53',
        at,
      );
};

/** What `toDecimal` gives, without its parsing. */
const integerSize = (integer: number): number => {
  let size = integer < 0 ? 2 : 1;
  for (let rest = Math.abs(integer), counting = 0; rest; rest = Math.floor(rest / 100)) {
    counting ||= rest % 100;
    if (counting) size++;
  }
  return size;
};

const captureContainer = (input: unknown, at: Segments, ancestors: readonly unknown[] = []): ValueNode => {
  const list = Array.isArray(input);
  const set = tagOf(input) === 'Set';
  const entries = list || set ? undefined : new Map<string, ValueNode>();
  const elements: ValueNode[] = [];
  const inside = [...ancestors, input];
  let seen: Set<string> | undefined;
  let size = set ? 0 : CONTAINER_BYTES;
  let depth = 0;
  if (ancestors.includes(input)) fail('invalid-value', 'use a cycle', 'Remove it', at);
  checkLimit(inside.length - +set, MAX_DEPTH, 'levels', at);
  const add = (element: unknown, key: Segment): void => {
    const child = capture(element, set ? at : [...at, key], inside);
    if (set) {
      if (child.type !== (elements[0] ?? child).type || !SCALAR_TYPES.includes(child.type)) {
        fail('invalid-value', 'use this set', 'Pass one type: S, N or B', at);
      }
      // A Set has made its strings distinct, but not 1 and 1n, or equal bytes.
      if (child.type !== 'S') {
        seen ??= new Set();
        if (seen.size === seen.add(identity(child)).size) return;
      }
    } else {
      size += entries ? 1 + nameSize(key, at, 'invalid-value') : 1;
      depth = Math.max(depth, child.depth);
    }
    size += child.size;
    // Checked on the way, so that a huge or endlessly shared value is never read to its end.
    checkLimit(size, MAX_EXPRESSION_BYTES, 'bytes', at);
    if (entries) entries.set(key as string, child);
    else elements.push(child);
  };
  if (entries) eachEntry(input, at, (element, key) => isEmptySet(element) || add(element, key));
  else for (const element of input as Iterable<unknown>) add(element, elements.length);
  if (set && !elements[0]) fail('invalid-value', 'use an empty set', 'Use notExists or remove', at);
  const type = set ? (`${elements[0]?.type}S` as AttributeType) : list ? 'L' : 'M';
  return makeNode('value', entries ?? elements, type, size, depth + +!set);
};

/** Visits the entries of a plain object or a `Map`, but not the `undefined` ones. Refuses anything else. */
export const eachEntry = (
  input: unknown,
  at: Segments,
  visit: (value: unknown, key: string) => void,
): void => {
  const defined = (value: unknown, key: string): unknown => value === undefined || visit(value, key);
  if (tagOf(input) === 'Map') (input as Map<string, unknown>).forEach(defined);
  else if (isPlainObject(input)) {
    for (const key of Object.keys(input)) defined((input as Record<string, unknown>)[key], key);
  } else {
    fail(
      'invalid-value',
      `use type ${typeof input}`,
      (input as Date)?.toISOString
        ? 'Pass a Date as toISOString() or getTime()'
        : 'Pass a plain value, not an instance or operand',
      at,
    );
  }
};
