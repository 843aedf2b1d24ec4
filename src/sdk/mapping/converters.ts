// Single values that the application holds in another form than the table does.

import { XspecError } from '../../model/error.js';
import { fail, named, sentence } from '../../model/fail.js';
import { describe, getOwn, isDate, isMap, isMapLike, isPlainObject, setOwn } from '../../model/javascript.js';
import { pathNode } from '../../model/path.js';
import { overlaps, type Segments } from '../../model/segments.js';
import { type Conversion, isCodec } from '../definition/config.js';

/** Maps one value of the application to what is stored, and back. It never sees `undefined` or `null`. */
export interface Converter<App, Stored> {
  readonly encode: (value: App) => Stored;
  readonly decode: (stored: Stored) => App;
}

function validDate(date: unknown): Date {
  if (!isDate(date) || Number.isNaN(date.getTime())) {
    const given = isDate(date) ? 'an invalid Date' : describe(date);
    fail('invalid-value', `convert ${given} to a stored date`, 'Pass a valid Date, such as new Date(text)');
  }
  return date;
}

function storedDate(stored: unknown, type: 'string' | 'number', date: () => Date): Date {
  const read = typeof stored === type ? date() : undefined;
  if (!read || Number.isNaN(read.getTime())) {
    fail(
      'invalid-value',
      `read ${describe(stored)} as a date`,
      `Store a ${type} that stands for one, or use another converter`,
    );
  }
  return read;
}

/**
 * Stores a `Date` as ISO 8601 text in UTC, which sorts by time.
 * @example table<User>(client, 'users').convert({ createdAt: isoDate })
 */
export const isoDate: Converter<Date, string> = {
  encode: (date) => validDate(date).toISOString(),
  decode: (text) => storedDate(text, 'string', () => new Date(text)),
};

/**
 * Stores a `Date` as whole seconds since 1970, which is what a TTL attribute takes.
 * @example table<Session>(client, 'sessions').convert({ expiresAt: epochSeconds })
 */
export const epochSeconds: Converter<Date, number> = {
  encode: (date) => Math.floor(validDate(date).getTime() / 1000),
  decode: (seconds) => storedDate(seconds, 'number', () => new Date(seconds * 1000)),
};

export function conversionsOf(converters: unknown, earlier: readonly Conversion[]): Conversion[] {
  if (!isPlainObject(converters)) {
    fail(
      'invalid-value',
      `use ${describe(converters)} in convert()`,
      'Pass converters by path, as in { createdAt: isoDate }',
    );
  }
  const conversions = [...earlier];
  for (const [path, converter] of Object.entries(converters as Record<string, Conversion['converter']>)) {
    const at = pathNode(path).segments;
    if (at.some((segment) => typeof segment === 'number')) {
      fail(
        'invalid-path',
        `convert ${named(at)}, which is inside a list`,
        'Give the whole list a converter',
        at,
      );
    }
    if (!isCodec(converter)) {
      fail(
        'invalid-value',
        `convert ${named(at)} with ${describe(converter)}`,
        'Pass an object with encode and decode, such as isoDate',
        at,
      );
    }
    const other = conversions.find((each) => overlaps(at, each.at));
    if (other) {
      fail(
        'overlapping-paths',
        `convert both ${named(other.at)} and ${named(at)}`,
        'Let the outer converter handle what is inside',
        at,
      );
    }
    conversions.push({ at, converter });
  }
  return conversions;
}

/** A copy of `holder` with the value at `at` changed. Only the maps on the way there are copied. */
function changeAt(holder: unknown, at: Segments, change: (value: unknown) => unknown): unknown {
  if (holder === undefined || holder === null) return holder;
  if (!at.length) return change(holder);
  if (!isMapLike(holder)) return holder;
  const name = at[0] as string;
  const before = isMap(holder) ? holder.get(name) : getOwn(holder as Record<string, unknown>, name);
  const after = changeAt(before, at.slice(1), change);
  if (after === before) return holder;
  if (isMap(holder)) return new Map(holder).set(name, after);
  const copy = { ...holder };
  setOwn(copy, name, after);
  return copy;
}

/** Converts an item, a part of one, or a patch. The input is untouched. */
export function convert(
  conversions: readonly Conversion[],
  direction: 'encode' | 'decode',
  item: unknown,
): unknown {
  let converted = item;
  for (const { at, converter } of conversions) {
    converted = changeAt(converted, at, (value) => {
      try {
        return converter[direction](value);
      } catch (cause) {
        const problem = `${direction} the value of ${named(at)}: its converter refused ${describe(value)}`;
        throw new XspecError('invalid-value', sentence(problem, "The error's cause says why"), {
          path: [...at],
          cause,
        });
      }
    });
  }
  return converted;
}
