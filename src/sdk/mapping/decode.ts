// The one way out of a table for every item: from the wire, through extensions, converters and the codec.

import { addDetails, XspecError } from '../../model/error.js';
import { sentence } from '../../model/fail.js';
import { isThenable } from '../../model/javascript.js';
import type { TableConfig } from '../definition/config.js';
import { pick } from '../definition/keys.js';
import type { Item } from '../extensions/extension.js';
import { nameOf } from '../requests/faults.js';
import { fromWire } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import { convert } from './converters.js';

/** Where items come from, and what the caller asked for. */
export interface Origin {
  /** Whether they are only parts of items, which a codec cannot decode. */
  readonly partial: boolean;
  /** Whether they are the result of a write, which has been made. */
  readonly written: boolean;
  /** Tells extensions of a part, where the caller did not declare it as one. */
  readonly seemsPartial?: ((item: WireItem) => boolean) | undefined;
  /** Leaves out what was read only for the table's own use. */
  readonly narrow?: ((item: Item) => Item) | undefined;
  /** For an error to name, where a part may lack it. */
  readonly key?: WireItem | undefined;
}

export const WHOLE: Origin = { partial: false, written: false };

export async function presentAll(
  config: TableConfig,
  items: readonly WireItem[],
  origin: Origin,
): Promise<unknown[]> {
  const { name: table, numbers } = config;
  const readers = config.extensions.filter((extension) => extension.afterRead).reverse();
  const results: unknown[] = [];
  for (const stored of items) {
    const plain = fromWire(stored, numbers);
    try {
      let item = origin.narrow ? origin.narrow(plain) : plain;
      for (const reader of readers) {
        const partial = origin.partial || origin.seemsPartial?.(stored) === true;
        const outcome = reader.afterRead?.(item, { table, partial, written: origin.written });
        item = (isThenable(outcome) ? await outcome : outcome) ?? item;
      }
      const result = origin.partial ? convert(config.conversions, 'decode', item) : decode(config, item);
      results.push(config.codec && isThenable(result) ? await result : result);
    } catch (error) {
      throw explainFault(config, error, origin.key ?? stored, origin.written);
    }
  }
  return results;
}

export async function present(
  config: TableConfig,
  item: WireItem | undefined,
  origin: Origin,
): Promise<unknown> {
  return item && (await presentAll(config, [item], origin))[0];
}

/** The application's object for a whole stored item. */
export function decode({ conversions, codec }: TableConfig, item: Item): unknown {
  const converted = convert(conversions, 'decode', item) as Item;
  return codec ? codec.decode(converted) : converted;
}

/** The item to store for the application's object. It is not checked yet. */
export const encode = ({ conversions, codec }: TableConfig, object: unknown): unknown =>
  convert(conversions, 'encode', codec ? codec.encode(object) : object);

/** The errors that code throws when it meets data that it did not expect. */
const ACCIDENTS = ['TypeError', 'RangeError', 'SyntaxError', 'XspecError'];

function explainFault(config: TableConfig, error: unknown, item: WireItem, written: boolean): unknown {
  const key = fromWire(pick(item, config.key.names), config.numbers);
  if (!written && isInvalidItem(error)) {
    addDetails(error, { key, written });
    return error;
  }
  // On a read, an error that the application threw on purpose is one that it means to catch.
  if (!written && !ACCIDENTS.includes(nameOf(error))) return error;
  const message = written
    ? sentence(
        `give the item that was written to ${config.name}: a codec, converter or extension threw ${nameOf(error)}`,
        "The write was made, so do not repeat it; see the error's key and cause",
      )
    : sentence(
        `read an item of ${config.name}: a codec, converter or extension threw ${nameOf(error)}`,
        "Nothing was written; see the error's key and cause",
      );
  const path = error instanceof XspecError ? error.path : undefined;
  return new XspecError('invalid-item', message, { key, written, path, cause: error });
}

export const isInvalidItem = (error: unknown): error is XspecError<'invalid-item'> =>
  error instanceof XspecError && error.code === 'invalid-item';
