// Gives a timestamp the stored form of its attribute, so that the attribute's converter can read it again.

import { fail, named } from '../../model/fail.js';
import { describe, isDate, isObject, unlessThrown } from '../../model/javascript.js';
import { isSamePath } from '../../model/segments.js';
import { capture } from '../../model/values/capture.js';
import { equal } from '../../model/values/compare.js';
import type { Context } from '../extensions/traits.js';
import { dateFormOf, isoDate, parseIsoDate } from './dates.js';
import { type Conversion, derivedAttributes, type MappedTable } from './mapping.js';

/**
 * A converter to seconds may decode ISO text without an error, and give nonsense. So the test is whether the value
 * survives decoding and encoding.
 */
function isStoredForm({ at, converter }: Conversion, stored: unknown, source: unknown): boolean {
  const read = converter.decode(stored);
  const [first, second] = [capture(stored, at), capture(converter.encode(read), at)];
  return first.type === second.type && (isObject(read) || read === source || equal(first, second));
}

/** `stamp` is a `Date`, ISO text, or a value in the stored or the application's form. */
function storedStamp({ mapping }: MappedTable, name: string, stamp: unknown): unknown {
  const plain = isDate(stamp) ? isoDate.encode(stamp) : stamp;
  const conversion = mapping.conversions.find(({ at }) => isSamePath(at, [name]));
  if (!conversion) return plain;
  const { converter } = conversion;
  const forms = [() => plain, () => converter.encode(parseIsoDate(plain)), () => converter.encode(plain)];
  for (const form of forms) {
    const stored = unlessThrown(form);
    if (unlessThrown(() => isStoredForm(conversion, stored, plain))) return stored;
  }
  return fail(
    'invalid-value',
    `stamp ${named([name])} with ${describe(stamp)}: its converter could not read that again`,
    'Give timestamps() a now that returns the stored form',
    [name],
  );
}

/** A time of day does not fit into `isoDay`, so every write would fail, apart from one at midnight. */
export function checkStampedAttributes({ mapping, extensions }: MappedTable): void {
  for (const { at, converter } of mapping.conversions) {
    if (dateFormOf(converter) !== 'day' || at.length > 1 || !extensions.managed.includes(at[0])) continue;
    fail(
      'invalid-value',
      `let an extension write ${named(at)}, which isoDay stores without its time`,
      'Convert it with isoDate, and derive() the day from it',
      at,
    );
  }
}

export const contextFor = (table: MappedTable): Context => ({
  derived: derivedAttributes(table),
  storedStamp: (name, stamp) => storedStamp(table, name, stamp),
});
