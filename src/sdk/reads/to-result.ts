// Every item that a caller gets is made here.

import { isObject, isThenable, unlessThrown } from '../../model/javascript.js';
import { attributesOf } from '../../model/values/item.js';
import type { TableConfig } from '../definition/config.js';
import { remember } from '../keys/provenance.js';
import { type DecodeOptions, Decoder } from '../mapping/decode.js';
import { encode } from '../mapping/encode.js';
import type { Item } from '../support/item.js';
import type { WireItem } from '../support/wire/to-wire.js';

/** Gives a function from stored items to results. It answers at once unless a hook or the codec is async. */
export function resultMaker(config: TableConfig, decoding: DecodeOptions): (stored: WireItem) => unknown {
  const { keyCanBeRecomputed } = config;
  const decoder = new Decoder(config, decoding);
  const encodeResult = (result: unknown): Item | undefined =>
    unlessThrown(() => attributesOf(encode(config, result, decoding.partial)));
  const decodeAgain = (stored: WireItem): unknown =>
    unlessThrown(() => new Decoder(config, { ...decoding, unchecked: true }).decode(stored));

  function remembered(result: unknown, stored: WireItem): unknown {
    if (!keyCanBeRecomputed || !isObject(result) || keyCanBeRecomputed(result as Item, stored)) return result;
    // The encoded form is worked out only when needed. If decoding is async, it cannot be repeated then, so it is
    // encoded now.
    const early = decoder.hasWaited ? { item: encodeResult(result) } : undefined;
    const encoded = (): Item | undefined => (early ? early.item : encodeResult(decodeAgain(stored)));
    remember(result, { config, stored, partial: decoding.partial, encoded });
    return result;
  }

  return (stored) => {
    const result = decoder.read(stored);
    return isThenable(result)
      ? result.then((awaited) => remembered(awaited, stored))
      : remembered(result, stored);
  };
}

export async function toResult(
  config: TableConfig,
  item: WireItem | undefined,
  decoding: DecodeOptions,
): Promise<unknown> {
  return item && resultMaker(config, decoding)(item);
}
