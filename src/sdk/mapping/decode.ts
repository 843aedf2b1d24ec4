// From the stored item to the application's object: through hooks, converters and the codec.

import { isThenable, omit } from '../../model/javascript.js';
import type { Extension } from '../extensions/extension.js';
import { runReadHooks } from '../extensions/read-hooks.js';
import { type DerivedAttributes, traitsOf } from '../extensions/traits.js';
import type { Item } from '../support/item.js';
import { fromWire } from '../support/wire/from-wire.js';
import type { WireItem } from '../support/wire/to-wire.js';
import { decodeInPlace } from './converters.js';
import { explainFault } from './decode-errors.js';
import { derivedAttributes, type MappedTable } from './mapping.js';

/** How to decode the items of one call. */
export interface DecodeOptions {
  /** Whether they are only parts of items, which a codec cannot decode. */
  readonly partial: boolean;
  /** Whether they are the result of a write, which has been made. */
  readonly written: boolean;
  /** Recognises a part of an item from an index that was declared without `holds`, so that hooks are told. */
  readonly seemsPartial?: ((item: WireItem) => boolean) | undefined;
  /** Leaves out what was read only for the table's own use. */
  readonly narrow?: ((item: Item) => Item) | undefined;
  /** Whether `validated` is skipped for these items. */
  readonly unchecked?: boolean | undefined;
  /** The key that an error names, for a part of an item that may lack its key. */
  readonly key?: WireItem | undefined;
}

export const WHOLE_ITEM: DecodeOptions = { partial: false, written: false };

/** Makes results of stored items. It returns a promise only if a hook or the codec does. */
export class Decoder {
  /** Whether one of the application's hooks, or its codec, has been async. */
  hasWaited = false;
  readonly #table: MappedTable;
  readonly #decoding: DecodeOptions;
  readonly #derived: DerivedAttributes;
  readonly #readers: readonly Extension<string>[];

  constructor(table: MappedTable, decoding: DecodeOptions) {
    this.#table = table;
    this.#decoding = decoding;
    this.#derived = derivedAttributes(table);
    this.#readers = table.extensions.list
      .filter((each) => each.afterRead && !(decoding.unchecked && traitsOf(each)?.validate))
      .reverse();
  }

  /** As `decode`, but what the application's code throws becomes the error that the caller should get. */
  read(stored: WireItem): unknown {
    try {
      const object = this.decode(stored);
      return isThenable(object) ? object.then(undefined, (error) => this.#explain(error, stored)) : object;
    } catch (error) {
      return this.#explain(error, stored);
    }
  }

  #explain(error: unknown, stored: WireItem): never {
    throw explainFault(this.#table, error, this.#decoding.key ?? stored, this.#decoding.written);
  }

  decode(stored: WireItem): unknown {
    const { narrow, partial, seemsPartial, written } = this.#decoding;
    const whole = fromWire(stored, this.#table.readNumber);
    const item = narrow ? narrow(whole) : whole;
    if (!this.#readers.length) return this.decodeAfterHooks(item, false);
    const read = { table: this.#table.name, partial: partial || seemsPartial?.(stored) === true, written };
    const changed = runReadHooks(this.#readers, item, read, this.#derived, (reader) => {
      this.hasWaited ||= !traitsOf(reader)?.validate;
    });
    return changed instanceof Promise
      ? changed.then((each) => this.decodeAfterHooks(each))
      : this.decodeAfterHooks(changed);
  }

  /**
   * The steps after the hooks: hides derived attributes, and applies converters and the codec. The codec is skipped for
   * a part of an item.
   */
  decodeAfterHooks(item: Item, isShared = true): unknown {
    const { conversions, codec } = this.#table.mapping;
    const { names, areHidden } = this.#derived;
    const own = areHidden ? omit(item, names) : isShared && conversions.length ? { ...item } : item;
    const shown = decodeInPlace(conversions, own);
    const object = codec && !this.#decoding.partial ? codec.decode(shown) : shown;
    this.hasWaited ||= isThenable(object);
    return object;
  }
}
