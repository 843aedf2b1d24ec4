// A codec or a hook may read a field from an older attribute, as in `plan ?? tier`. The application then sees the
// field though the item lacks it, and a default must not replace it.

import { getOwn, isThenable, omit, unlessThrown } from '../../../model/javascript.js';
import type { MapNode } from '../../../model/nodes.js';
import type { Item } from '../../support/item.js';
import { copyOf, looksSame } from '../../support/objects.js';
import { convert, plainAt } from '../converters.js';
import { Decoder, WHOLE_ITEM } from '../decode.js';
import { encodeByCodec } from '../encode.js';
import { type MappedTable, mapsWholeItems } from '../mapping.js';
import { readBack } from './read-back.js';

/** A field of the application's object, under its own name or as the codec encodes it. `null` counts as absent. */
const fieldOf = (table: MappedTable, object: unknown, name: string): unknown =>
  unlessThrown(() => plainAt(encodeByCodec(table, object), [name])) ??
  getOwn(Object(object), name) ??
  undefined;

/**
 * The names of the defaults that differ from what the application sees in a stored item which lacks their attributes.
 */
export async function defaultsThatWouldChange(
  table: MappedTable,
  stored: MapNode,
  defaults: Item,
): Promise<string[]> {
  const lacking = Object.keys(defaults).filter((name) => !stored.entries.has(name));
  if (!lacking.length || !mapsWholeItems(table)) return [];
  const object = await readBack(table, stored).catch(() => undefined);
  const shown = unlessThrown(() => convert(table.mapping.conversions, 'decode', defaults));
  return lacking.filter((name) => {
    const seen = fieldOf(table, object, name);
    return seen !== undefined && !looksSame(seen, plainAt(shown, [name]));
  });
}

/**
 * Whether the codec reads this field of a new item from another attribute, as in `plan ?? tier`. A constant, as in
 * `plan ?? 'free'`, does not count: the default is stored in its place.
 */
export function isReadFromOtherAttribute(table: MappedTable, item: Item, name: string): boolean {
  if (!table.mapping.codec) return false;
  const read = (each: Item): { value: unknown } | undefined =>
    unlessThrown(() => {
      const object = new Decoder(table, WHOLE_ITEM).decodeAfterHooks(copyOf(each));
      // Nothing awaits an async codec here, so its rejection would end the process.
      if (isThenable(object)) object.then(undefined, () => undefined);
      return { value: fieldOf(table, object, name) };
    });
  const whole = read(item);
  if (whole?.value === undefined) return false;
  const isNeeded = (other: string): boolean => !looksSame(read(omit(item, [other])) ?? whole, whole);
  // The last reading rules out a value that comes from a clock or from chance.
  return Object.keys(item).some(isNeeded) && looksSame(read(item), whole);
}
