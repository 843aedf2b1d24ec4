// From the application's object to the stored item: through the codec and converters.

import { copyOf, isSurelySame } from '../support/objects.js';
import { convert } from './converters.js';
import type { Conversion, MappedTable } from './mapping.js';

export const encodeByCodec = ({ mapping: { codec } }: MappedTable, object: unknown): unknown =>
  codec ? codec.encode(object) : object;

/** The item to store for the application's object, or for a part of an item. It is not checked yet. */
export const encode = (table: MappedTable, object: unknown, partial = false): unknown =>
  convert(table.mapping.conversions, 'encode', partial ? object : encodeByCodec(table, object));

/**
 * Returns an encoder that encodes equal values alike, even under a converter that adds a random nonce. Encoded items
 * can then be compared.
 */
export function memoizedEncoder({ mapping }: MappedTable): (shown: unknown) => unknown {
  const steady = mapping.conversions.map(({ at, converter }): Conversion => {
    const earlier: { value: unknown; encoded: unknown }[] = [];
    const encodeOnce = (value: unknown): unknown => {
      const known = earlier.find((each) => isSurelySame(each.value, value));
      if (known) return known.encoded;
      const encoded = converter.encode(value);
      earlier.push({ value: copyOf(value), encoded: copyOf(encoded) });
      return encoded;
    };
    return { at, converter: { ...converter, encode: encodeOnce } };
  });
  return (shown) => convert(steady, 'encode', shown);
}
