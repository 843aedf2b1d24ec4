// Converters and codecs, for the few attributes that make up a key.

import {
  getOwn,
  isBytes,
  isMapLike,
  isNumeric,
  isPlainObject,
  isSet,
  isThenable,
  pick,
  unlessThrown,
} from '../../model/javascript.js';
import type { ValueNode } from '../../model/nodes.js';
import type { ItemPath } from '../../model/segments.js';
import { capture } from '../../model/values/capture.js';
import { equal } from '../../model/values/compare.js';
import { asRead, attributesOf } from '../../model/values/item.js';
import { valueAt } from '../../model/values/parts.js';
import type { Item } from '../support/item.js';
import { looksSame } from '../support/objects.js';
import { EXACT, isSameScalar } from '../support/wire/from-wire.js';
import type { WireItem } from '../support/wire/to-wire.js';
import { changeAt, convertValue } from './converters.js';
import { type DateForm, dateFormOf, USUAL_TEXT } from './dates.js';
import { encodeByCodec } from './encode.js';
import { type Conversion, type MappedTable, mapsWholeItems } from './mapping.js';

/**
 * A key that the caller gave, in its stored form. A `Date` is encoded, since its type shows that it is the
 * application's form. Text that could be either form is taken as stored.
 */
export function keyToStored(table: MappedTable, key: unknown): unknown {
  const storedForm = (conversion: Conversion, value: unknown): unknown => {
    if (!storedType(value)) return convertValue(conversion, 'encode', value);
    if (decodesToOtherType(conversion, value)) return value;
    const encoded = unlessThrown(() => convertValue(conversion, 'encode', value));
    return storedType(encoded) && storedType(encoded) !== storedType(value) ? encoded : value;
  };
  return table.mapping.conversions.reduce(
    (each, conversion) => changeAt(each, conversion.at, (value) => storedForm(conversion, value)),
    key,
  );
}

/**
 * Under a converter from `ada` to `v1:ada`, no put would store the key `ada`. This gives the path of the first such
 * value: one that changes when it is decoded and encoded.
 */
export function unstorableKeyPath(
  table: MappedTable,
  valueFor: (name: string) => ValueNode | undefined,
): ItemPath | undefined {
  return table.mapping.conversions.find((conversion) => {
    const { at, converter } = conversion;
    const node = valueAt(valueFor(at[0]), at.slice(1));
    if (!node || node.type === 'NULL') return false;
    const value = asRead(node, EXACT);
    if (isStable(conversion, value)) return false;
    const isStored = decodesToOtherType(conversion, value);
    const own = unlessThrown(() => converter.encode(isStored ? converter.decode(value) : value));
    // Under a one-way converter, such as a hash, every value changes in that way. A wrong key cannot be told there, so
    // none is refused.
    return own === undefined ? !isStored : isStable(conversion, own);
  })?.at;
}

/**
 * The stored form of the fields from which an object's key is computed. `keyForms` are the sets of names by which
 * the object may give that key. Its other fields are not converted, so it need not be a whole item.
 */
export function encodeKeyFields(
  table: MappedTable,
  object: unknown,
  keyForms: readonly (readonly string[])[],
  isPart: boolean,
): Item {
  const names = keyForms.flat();
  const fields = pick(attributesOf(isPart ? object : encodeByCodecUnlessKey(table, object, keyForms)), names);
  const encodeUnlessStored = (conversion: Conversion, value: unknown): unknown =>
    unlessThrown(() => convertValue(conversion, 'encode', value)) ??
    (storedType(value) && decodesToOtherType(conversion, value)
      ? value
      : convertValue(conversion, 'encode', value));
  return conversionsOf(table, names).reduce<unknown>(
    (each, conversion) => changeAt(each, conversion.at, (value) => encodeUnlessStored(conversion, value)),
    fields,
  ) as Item;
}

/** Which of the library's converters to text this attribute has, if any. */
export function dateFormAt(table: MappedTable, name: string): DateForm | undefined {
  const [conversion] = conversionsOf(table, [name]);
  return conversion?.at.length === 1 ? dateFormOf(conversion.converter) : undefined;
}

/**
 * Whether an object is a key such as `{ pk, sk }`, and not one of the codec's objects that happens to have such fields.
 */
export function isPlainKey(table: MappedTable, object: unknown, names: readonly string[]): boolean {
  const { codec } = table.mapping;
  if (!hasFields(object, names)) return false;
  if (!codec || hasJustFields(object, names)) return true;
  const again = unlessThrown(() => codec.decode(codec.encode(object))) as Item | undefined;
  return !isThenable(again) && !names.every((name) => looksSame(again?.[name], object[name]));
}

/**
 * Returns a test of whether encoding a result's attributes `names` gives their stored values again. Returns
 * `undefined` if the mapping leaves those attributes alone.
 */
export function roundTripTest(
  table: MappedTable,
  names: readonly string[],
): ((result: Item, stored: WireItem) => boolean) | undefined {
  if (mapsWholeItems(table)) return () => false;
  const conversions = conversionsOf(table, names);
  if (!conversions.length) return undefined;
  return (result, stored) => conversions.every((conversion) => survivesRoundTrip(conversion, result, stored));
}

const conversionsOf = ({ mapping }: MappedTable, names: readonly string[]): Conversion[] =>
  mapping.conversions.filter(({ at }) => names.includes(at[0]));

/** DynamoDB's type for a value, or `undefined` for one that it cannot store as it is, such as a `Date`. */
function storedType(value: unknown): string | undefined {
  if (typeof value === 'string') return 'S';
  if (isNumeric(value)) return 'N';
  if (typeof value === 'boolean') return 'BOOL';
  if (Array.isArray(value)) return 'L';
  if (isBytes(value)) return 'B';
  if (isSet(value)) return 'set';
  return isMapLike(value) ? 'M' : undefined;
}

/** Whether the converter reads this value as one of another type, which shows that it is in the stored form. */
function decodesToOtherType({ converter }: Conversion, value: unknown): boolean {
  const decoded = unlessThrown(() => converter.decode(value));
  return decoded !== undefined && decoded !== null && storedType(decoded) !== storedType(value);
}

/** Whether reading a stored value and writing it again gives the same value. */
const isStable = ({ at, converter }: Conversion, stored: unknown): boolean =>
  unlessThrown(() => equal(capture(stored, at), capture(converter.encode(converter.decode(stored)), at))) ===
  true;

const hasFields = (object: unknown, names: readonly string[]): object is Item =>
  isPlainObject(object) && names.every((name) => getOwn(object, name) !== undefined);

const hasJustFields = (object: unknown, names: readonly string[]): boolean =>
  hasFields(object, names) && Object.keys(object).length === names.length;

/** Encodes an object through the codec, unless the object is just a key and the codec cannot encode it to one. */
function encodeByCodecUnlessKey(
  table: MappedTable,
  object: unknown,
  keyForms: readonly (readonly string[])[],
): unknown {
  if (!keyForms.some((names) => hasJustFields(object, names))) return encodeByCodec(table, object);
  const shown = unlessThrown(() => attributesOf(encodeByCodec(table, object)));
  return keyForms.some((names) => hasFields(shown, names)) ? shown : object;
}

function survivesRoundTrip({ at, converter }: Conversion, result: Item, stored: WireItem): boolean {
  const name = at[0];
  if (!stored[name]) return true;
  // Dates are the usual sort keys, and the pattern is much faster than encoding one.
  if (dateFormOf(converter) === 'time' && USUAL_TEXT.test(stored[name].S ?? '')) return true;
  const value = at.length === 1 ? result[name] : undefined;
  if (value === undefined || value === null) return false;
  // `save` takes a tracker's key as stored. So if the result shows `ada` for a stored `v1:ada`, its item has to be
  // remembered.
  if (storedType(value) && !isSameScalar(value, stored[name])) return false;
  return isSameScalar(converter.encode(value), stored[name]);
}
