// Items on their way in from the caller, and back out.
import { exactNumber } from '../model/arithmetic.js';
import { capture, eachEntry, isEmptySet } from '../model/capture.js';
import { numberValueLike } from '../model/decimal.js';
import { fail } from '../model/fail.js';
import { CONTAINER_BYTES } from '../model/limits.js';
import type { MapNode, ValueNode } from '../model/nodes.js';
import type { Segments } from '../model/segments.js';
import { valueAt } from './values.js';

export type Reader = (path: Segments) => ValueNode | undefined;

function requireObject(item: unknown): void {
  if (typeof item !== 'object' || !item || Array.isArray(item) || item instanceof Set) {
    fail('invalid-item', 'use this as an item', 'Pass a plain object');
  }
}

export function captureItem(item: unknown): MapNode {
  requireObject(item);
  const node = capture(item, []);
  return node.type === 'M'
    ? node
    : fail('invalid-item', `use type ${node.type} as an item`, 'Pass a plain object');
}

/** An item has none of the overhead that a map has inside one. */
export function itemSize(item: MapNode): number {
  return item.size - CONTAINER_BYTES - item.data.size;
}

/** Reads paths of an item, and captures only the attributes that it is asked about. */
export function lazyReader(item: unknown): Reader {
  const given = new Map<unknown, unknown>();
  const captured = new Map<unknown, ValueNode>();
  if (item !== undefined) {
    requireObject(item);
    eachEntry(item, [], (value, name) => isEmptySet(value) || given.set(name, value));
  }
  return (path) => {
    const name = path[0] as string;
    if (given.has(name) && !captured.has(name)) captured.set(name, capture(given.get(name), [name]));
    return valueAt(captured.get(name), path.slice(1));
  };
}

/** A fresh JavaScript value, as the SDK would read it from the table. A `NumberValue` stays one. */
export function asRead(value: ValueNode, at: Segments = []): unknown {
  switch (value.type) {
    case 'S':
    case 'BOOL':
    case 'NULL':
      return value.data;
    case 'N': {
      if (typeof value.data === 'object') return numberValueLike(value.data);
      // Adding 0 turns -0 into 0.
      const number = Number(value.data) + 0;
      const result = Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : exactNumber(value.data);
      return typeof result === 'string'
        ? fail(
            'invalid-value',
            'give a result past 2^53 that has a fraction',
            'Pass an operand as a NumberValue',
            at,
          )
        : result;
    }
    case 'B':
      return value.data.slice();
    case 'M':
      return Object.fromEntries(
        [...value.data].map(([key, child]) => [key, asRead(child, at.length ? at : [key])]),
      );
    case 'L':
      return value.data.map((element) => asRead(element, at));
    default:
      return new Set(value.data.map((member) => asRead(member, at)));
  }
}
