// Stage 3 of a put. It depends on the stored item only if that may hold an input inside a derived attribute.

import { omit } from '../../model/javascript.js';
import type { Segments } from '../../model/segments.js';
import { pathsIn } from '../../model/tree.js';
import { attributesOf } from '../../model/values/item.js';
import type { TableConfig } from '../definition/config.js';
import { WHOLE_ITEM } from '../mapping/decode.js';
import { encode } from '../mapping/encode.js';
import { toResult } from '../reads/to-result.js';
import {
  defaultsOverEmbeddedInputs,
  deriveForPut,
  nulledEmbeddedInputs,
  withoutNulledAttributes,
} from '../rules/derived/index.js';
import type { Item } from '../support/item.js';
import { wireToNode } from '../support/wire/from-wire.js';
import type { WireItem } from '../support/wire/to-wire.js';
import { areAsStored } from './assumptions.js';
import { type Change, putChange, withAssumption } from './change.js';
import type { PutIntent } from './intent.js';
import { type ItemState, isKnown } from './item-state.js';
import { requestFor, type WriteRequest } from './write-request.js';

export function putRequest(
  change: Change<PutIntent>,
  stored: ItemState,
): WriteRequest | Promise<WriteRequest> {
  const { assumption } = change.intent;
  if (!assumption) return requestFor(change, 'arguments');
  return isKnown(stored)
    ? putOver(change, pathsIn(assumption), stored.item)
    : requestFor(withAssumption(change, assumption), 'arguments');
}

/** `used` are the derived attributes and inputs of the stored item that the put depends on. */
async function putOver(
  { intent, write, key }: Change<PutIntent>,
  used: readonly Segments[],
  stored: WireItem | undefined,
): Promise<WriteRequest> {
  const { config } = intent;
  const item = omit(write.item, defaultsOverEmbeddedInputs(config, intent.defaults, stored));
  const hasNulls = stored && nulledEmbeddedInputs(config, item, stored).length > 0;
  const read = hasNulls ? await encodedAgain(config, stored) : undefined;
  deriveForPut(config, item, stored && withoutNulledAttributes(config, item, stored, () => read));
  const guard = areAsStored(config, stored ? wireToNode(stored) : key, used);
  return requestFor(withAssumption(putChange(intent, { ...write, item }), guard), 'stored item');
}

/** The stored item after a read and an encoding, or `undefined` if it cannot be read. */
const encodedAgain = (config: TableConfig, stored: WireItem): Promise<Item | undefined> =>
  toResult(config, stored, { ...WHOLE_ITEM, unchecked: true })
    .then((result) => attributesOf(encode(config, result)))
    .catch(() => undefined);
