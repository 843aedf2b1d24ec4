// Every item that a caller gets is made here.

import { attempted, isObject, isThenable } from '../../model/javascript.js';
import { attributesOf } from '../../model/values/item.js';
import type { TableConfig } from '../definition/config.js';
import { remember } from '../keys/provenance.js';
import type { Origin } from '../mapping/decode.js';
import type { Item } from '../support/item.js';
import type { WireItem } from '../support/wire/to-wire.js';

/** Gives a function from stored items to results. It answers at once unless a hook or the codec is async. */
export function resultMaker(config: TableConfig, origin: Origin): (stored: WireItem) => unknown {
  const { mapper, spellsOwnKey } = config;
  const decoder = mapper.decoder(origin);
  const encode = (result: unknown): Item | undefined =>
    attempted(() => attributesOf(mapper.encode(result, origin.partial)));
  const decodeAgain = (stored: WireItem): unknown =>
    attempted(() => mapper.decoder({ ...origin, unchecked: true }).decode(stored));

  function remembered(result: unknown, stored: WireItem): unknown {
    if (!spellsOwnKey || !isObject(result) || spellsOwnKey(result as Item, stored)) return result;
    // The encoded form is worked out only when needed. If decoding is async, it cannot be repeated then, so it is
    // encoded now.
    const early = decoder.hasWaited ? { item: encode(result) } : undefined;
    const encoded = (): Item | undefined => (early ? early.item : encode(decodeAgain(stored)));
    remember(result, { config, stored, partial: origin.partial, encoded });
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
  origin: Origin,
): Promise<unknown> {
  return item && resultMaker(config, origin)(item);
}
