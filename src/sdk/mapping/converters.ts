// Applies converters, each of which maps the value at one path.

import { XspecError } from '../../model/error.js';
import { fail, named, sentence } from '../../model/fail.js';
import { isXspecError } from '../../model/is-error.js';
import { describe, getOwn, isMap, isPlainObject, isThenable, setOwn } from '../../model/javascript.js';
import { type ItemPath, type Segment, type Segments, startsWith } from '../../model/segments.js';
import type { Item } from '../support/item.js';
import type { Conversion, MappedTable } from './mapping.js';

const entryOf = (holder: unknown, name: Segment): unknown => {
  if (isMap(holder)) return holder.get(name);
  return isPlainObject(holder) ? getOwn(holder, `${name}`) : undefined;
};

/** The value at a converter's path. Such a path leads through maps, and never through a list. */
export const plainAt = (holder: unknown, at: Segments): unknown => at.reduce(entryOf, holder);

/**
 * Returns a copy of `holder` in which `change` has replaced the value at `at`. An absent or null value is left alone.
 */
export function changeAt(holder: unknown, at: Segments, change: (value: unknown) => unknown): unknown {
  if (holder === undefined || holder === null) return holder;
  const [name] = at;
  if (name === undefined) return change(holder);
  const before = entryOf(holder, name);
  const after = changeAt(before, at.slice(1), change);
  if (after === before) return holder;
  if (isMap(holder)) return new Map(holder).set(name, after);
  const copy = { ...holder };
  setOwn(copy, `${name}`, after);
  return copy;
}

type Direction = 'encode' | 'decode';

export function convertValue({ at, converter }: Conversion, direction: Direction, value: unknown): unknown {
  let converted: unknown;
  try {
    converted = converter[direction](value);
  } catch (cause) {
    const problem = `${direction} the value of ${named(at)}: its converter refused ${describe(value)}`;
    // The advice in one of the library's own messages holds no value, so it is safe to repeat.
    const advice = isXspecError(cause) ? /\. (.+)\.$/.exec(cause.message)?.[1] : undefined;
    const remedy = advice ?? "The error's cause says why";
    throw new XspecError('invalid-value', sentence(problem, remedy), {
      path: [...at],
      cause,
    });
  }
  if (isThenable(converted)) {
    // Nothing awaits this promise, so its rejection would end the process.
    converted.then(undefined, () => undefined);
    fail(
      'invalid-value',
      `${direction} the value of ${named(at)}: its converter gave a Promise`,
      'A converter answers at once; do async work in the hooks of an extension',
      at,
    );
  }
  return converted;
}

/** Converts an item, a part of one, or a patch. The input is untouched. */
export function convert(conversions: readonly Conversion[], direction: Direction, item: unknown): unknown {
  let converted = item;
  for (const conversion of conversions) {
    converted = changeAt(converted, conversion.at, (value) => convertValue(conversion, direction, value));
  }
  return converted;
}

/** Decodes an item that the table has just made, and so need not copy. */
export function decodeInPlace(conversions: readonly Conversion[], item: Item): Item {
  for (const conversion of conversions) {
    const name = conversion.at[0];
    const stored = getOwn(item, name);
    if (stored === undefined || stored === null) continue;
    const decode = (value: unknown): unknown => convertValue(conversion, 'decode', value);
    setOwn(
      item,
      name,
      conversion.at.length === 1 ? decode(stored) : changeAt(stored, conversion.at.slice(1), decode),
    );
  }
  return item;
}

/** A path inside a converted value is cut back to that value, since a converter can only decode a whole one. */
export const decodablePath = ({ mapping }: MappedTable, path: ItemPath): ItemPath =>
  mapping.conversions.find(({ at }) => at.length < path.length && startsWith(path, at))?.at ?? path;
