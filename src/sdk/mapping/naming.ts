// An item names itself: an object that was read means that stored item, however the table spells its key.

import { attempted, getOwn, isObject, isPlainObject, isThenable, pick } from '../../model/javascript.js';
import { attributesOf } from '../../model/values/item.js';
import type { Item } from '../extensions/extension.js';
import { pickFromWire } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import { Decoder, type Origin } from './decode.js';
import { encode } from './encode.js';
import { type MappedTable, remapsItems } from './mapping.js';
import { looksSame } from './objects.js';
import { keySources, spellingOf } from './spelling.js';

/** Where an object came from. */
interface Provenance {
  readonly table: string;
  readonly stored: WireItem;
  readonly partial: boolean;
  /** What the object was encoded as, before the application could alter it. */
  emitted(): Item | undefined;
}

const ofResults = new WeakMap<object, Provenance>();
/** A spread copy is known by the dates and other objects that it shares with the result. */
const ofFields = new WeakMap<object, Provenance>();

const isPlain = (table: MappedTable): boolean =>
  table.numbers === 'exact' &&
  !table.mapping.conversions.length &&
  !table.derived.length &&
  !remapsItems(table);

type Remember = (object: unknown, stored: WireItem) => unknown;

/** Gives a function that notes where a result came from, if it may not show that, and passes it on. */
export function rememberer(table: MappedTable, origin: Origin, decoder: Decoder): Remember {
  if (isPlain(table)) return (object) => object;
  const isRemapped = remapsItems(table);
  const { names, isUsual } = spellingOf(table);
  const emit = (object: unknown): Item => attributesOf(encode(table, object, origin.partial));
  return (object, item) => {
    if (!isObject(object) || isUsual(object as Item, item)) return object;
    const stored = isRemapped ? item : pick(item, names);
    // Encoding waits until it is needed, unless the item cannot be decoded again at once.
    const early = decoder.hasWaited ? attempted(() => pick(emit(object), names)) : undefined;
    const emitted = decoder.hasWaited
      ? () => early
      : () => attempted(() => emit(new Decoder(table, { ...origin, unchecked: true }).decode(stored)));
    const provenance = { table: table.name, stored, partial: origin.partial, emitted };
    ofResults.set(object, provenance);
    for (const field of Object.values(object)) if (isObject(field)) ofFields.set(field, provenance);
    return object;
  };
}

/** The stored item that an object came from, if it still has that item's key. `given` is the object, encoded. */
function sourceOf(table: MappedTable, object: unknown, given: Item): Provenance | undefined {
  if (!isObject(object)) return undefined;
  const names = keySources(table);
  const fields = [...names.map((name) => (object as Item)[name]), ...Object.values(object)];
  const sources = new Set([ofResults.get(object), ...fields.map((field) => ofFields.get(field as object))]);
  const hasKeyOf = (item: Item | undefined): boolean =>
    item !== undefined && names.every((name) => looksSame(given[name], item[name]));
  return [...sources].find(
    (source) =>
      source?.table === table.name &&
      table.key.names.every((name) => source.stored[name]) &&
      !(source.partial && names.some((name) => given[name] === undefined)) &&
      (hasKeyOf(exactly(source, names)) || hasKeyOf(source.emitted())),
  );
}

const exactly = ({ stored }: Provenance, names: readonly string[]): Item =>
  pickFromWire(stored, names, 'exact');

export interface Named {
  /** It is not checked yet, and may be the caller's own object. */
  readonly item: unknown;
  /** Whether it has the key of the stored item that it came from, which is then not to be derived again. */
  readonly hasStoredKey: boolean;
}

/** The item to store for an object, under the key of the item that it came from. */
export function itemFor(table: MappedTable, object: unknown, partial = false): Named {
  if (isPlain(table)) return { item: object, hasStoredKey: false };
  const given = attributesOf(encode(table, object, partial));
  const source = sourceOf(table, object, given);
  const item = source ? { ...given, ...exactly(source, [...table.key.names, ...keySources(table)]) } : given;
  return { item, hasStoredKey: source !== undefined };
}

/** The same, for taking the key of an object, which may be a part of an item. */
export const itemOrPartFor = (table: MappedTable, object: unknown): Named =>
  itemFor(table, object, ofResults.get(object as object)?.partial);

/** Whether an object that has these attributes is an item or a key, and not one of the codec's. */
function isItemItself(table: MappedTable, object: unknown, names: readonly string[]): boolean {
  if (!isPlainObject(object) || !names.every((name) => getOwn(object, name) !== undefined)) return false;
  const { codec } = table.mapping;
  if (!codec || Object.keys(object).length === names.length) return true;
  const again = attempted(() => codec.decode(codec.encode(object))) as Item | undefined;
  return !isThenable(again) && !names.every((name) => looksSame(again?.[name], object[name]));
}

/** The stored attributes that place an object in an index. It may be any result, a copy of one, or a plain key. */
export function placeOf(
  table: MappedTable,
  object: unknown,
  names: readonly string[],
  partial: boolean,
): Item {
  const own = ofResults.get(object as object);
  if (own?.table === table.name && names.every((name) => own.stored[name])) return exactly(own, names);
  const isItem = isItemItself(table, object, names);
  const encoded = (): unknown => encode(table, object, partial || isItem || own?.partial);
  // A plain key is in the stored form already, which a converter refuses.
  const given = attributesOf(isItem ? (attempted(encoded) ?? object) : encoded());
  const source = sourceOf(table, object, given);
  const emitted = source?.emitted();
  const unaltered = names.filter((name) => emitted && looksSame(given[name], emitted[name]));
  return { ...given, ...(source && exactly(source, unaltered)) };
}
