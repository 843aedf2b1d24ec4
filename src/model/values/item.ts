// Checks and copies the caller's items, and makes JavaScript values of nodes again.

import type { PlainCode } from '../error.js';
import { counted, fail, named } from '../fail.js';
import {
  describe,
  getOwn,
  isBytes,
  isEmptySet,
  isNumberValue,
  isObject,
  isSet,
  setOwn,
} from '../javascript.js';
import { CONTAINER_BYTES, ELEMENT_BYTES, MAX_ITEM_BYTES } from '../limits.js';
import type { MapNode, NumberNode, ValueNode } from '../nodes.js';
import { refuseName } from '../path.js';
import type { ItemPath, Segments } from '../segments.js';
import { exactNumber } from './arithmetic.js';
import { capture } from './capture.js';
import { type Numeric, numberValueLike } from './decimal.js';
import { valueAt } from './parts.js';
import { eachEntry } from './walk.js';

/** Gives what an item holds at a path. */
export type Reader = (path: ItemPath) => ValueNode | undefined;

function requireItem(item: unknown): void {
  if (!isObject(item) || Array.isArray(item) || isSet(item) || isBytes(item) || isNumberValue(item)) {
    fail('invalid-item', `use ${describe(item)} as an item`, 'Pass a plain object of attributes');
  }
}

export function captureItem(item: unknown): MapNode {
  requireItem(item);
  return capture(item, []) as MapNode;
}

/** A plain object of the attributes that an item has. Their values are neither checked nor copied. */
export function attributesOf(item: unknown): Record<string, unknown> {
  requireItem(item);
  const attributes: Record<string, unknown> = {};
  eachEntry(item, [], (value, name) => {
    // A Map's key may be of any type, which an object would turn into a string.
    if (typeof name !== 'string') refuseName(name, [], 'invalid-value');
    if (!isEmptySet(value)) setOwn(attributes, name, value);
  });
  return attributes;
}

/** An item has none of the overhead that a map of its attributes has. */
export const sizeAsItem = (mapSize: number, attributes: number): number =>
  mapSize - CONTAINER_BYTES - attributes * ELEMENT_BYTES;

export const sizeOfItem = (item: MapNode): number => sizeAsItem(item.size, item.entries.size);

/** The words of the error for an item of `size` bytes. */
export function tooLarge(size: number, attributes: Iterable<readonly [Segments, number]>): string {
  const [at, bytes] = [...attributes].reduce((largest, next) => (next[1] > largest[1] ? next : largest));
  return `store ${counted(size)} bytes in an item, which holds ${counted(MAX_ITEM_BYTES)}: the largest attribute is ${named(at)}, with ${counted(bytes)} bytes`;
}

const attributeSizes = (item: MapNode): [Segments, number][] =>
  [...item.entries].map(([name, value]) => [[name], value.size]);

export const SHRINK_THE_ITEM = 'Split it over several items, compress it, or keep it in S3';

export function checkItemSize(item: MapNode, code: PlainCode): void {
  if (sizeOfItem(item) > MAX_ITEM_BYTES)
    fail(code, tooLarge(sizeOfItem(item), attributeSizes(item)), SHRINK_THE_ITEM);
}

/** Reads paths of an item, and captures only the attributes that it is asked about. */
export function lazyReader(item: unknown): Reader {
  const given = item === undefined ? {} : attributesOf(item);
  const captured = new Map<string, ValueNode>();
  return (path) => {
    const name = path[0];
    if (Object.hasOwn(given, name) && !captured.has(name)) captured.set(name, capture(given[name], [name]));
    return valueAt(captured.get(name), path.slice(1));
  };
}

/** Turns the text of a stored number into a JavaScript value. */
export type ReadNumber = (text: string) => Numeric;

/**
 * A fresh JavaScript value, as a read of the table would give it. Without `readNumber`, numbers come out as the SDK
 * reads them, and a `NumberValue` stays one.
 */
export function asRead(node: ValueNode, readNumber?: ReadNumber, at: Segments = []): unknown {
  switch (node.type) {
    case 'S':
    case 'BOOL':
    case 'NULL':
      return node.value;
    case 'N':
      return readNumber ? readNumber(`${node.value}`) : numberAsRead(node, at);
    case 'B':
      return node.value.slice();
    case 'M':
      return itemAsRead(node, readNumber, at);
    case 'L':
      return node.elements.map((element) => asRead(element, readNumber, at));
    default:
      return new Set(node.members.map((member) => asRead(member, readNumber, at)));
  }
}

export function itemAsRead(
  { entries }: MapNode,
  readNumber?: ReadNumber,
  at: Segments = [],
): Record<string, unknown> {
  const item: Record<string, unknown> = {};
  for (const [name, value] of entries) setOwn(item, name, asRead(value, readNumber, at.length ? at : [name]));
  return item;
}

function numberAsRead({ value }: NumberNode, at: Segments): unknown {
  if (typeof value === 'object') return numberValueLike(value);
  // Adding 0 turns -0 into 0.
  const number = Number(value) + 0;
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  const exact = exactNumber(value);
  if (typeof exact === 'string') {
    fail(
      'invalid-value',
      `give the result for ${named(at)}: it is past 2^53 and has a fraction, which no number or bigint holds`,
      'Pass one of the operands as a NumberValue',
      at,
    );
  }
  return exact;
}

/** Captures the attributes of a plain item one by one. */
export const attributeIn =
  (item: Readonly<Record<string, unknown>>) =>
  (name: string): ValueNode | undefined => {
    const value = getOwn(item, name);
    return value === undefined || isEmptySet(value) ? undefined : capture(value, [name]);
  };
