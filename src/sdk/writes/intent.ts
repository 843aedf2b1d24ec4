// What stage 1 hands on: what the caller asked for.

import type { ConditionNode } from '../../model/nodes.js';
import type { TableConfig } from '../definition/config.js';
import type { Write } from '../extensions/extension.js';
import type { GivenKey, KeyFault } from '../keys/given.js';
import type { Item } from '../support/item.js';
import type { ActionSlot } from '../support/tokens/clocks.js';
import type { WireItem } from '../support/wire/to-wire.js';
import type { ReturnValues } from './options.js';

interface AnyIntent {
  readonly config: TableConfig;
  /** The write as the first hook sees it. */
  readonly write: Write;
  /** The values of the defaults for a put, or for a patch with `upsert`, in their stored form. */
  readonly defaults: Item | undefined;
  /** Whether the item must be new, or must exist. */
  readonly expects: 'new' | 'existing' | undefined;
  /** `undefined` where the caller left it to the call's default. */
  readonly returnValues: ReturnValues | undefined;
  /** Which action of which transaction it is, once that transaction has a token. */
  readonly slot: ActionSlot | undefined;
  /** Whether the call promises to apply its write at most once. */
  readonly atMostOnce: boolean;
}

/** A put or a create. Its key is in its item, which a hook may still change. */
export interface PutIntent extends AnyIntent {
  readonly takes: 'item';
  /** The stored item that the caller's object was read from, if the table remembers one. */
  readonly readFrom: WireItem | undefined;
  /** The condition under which the put is right without a read of the stored item. */
  readonly assumption: ConditionNode | undefined;
}

/** An update, a delete or a check. */
export interface KeyedIntent extends AnyIntent {
  readonly takes: 'key';
  readonly given: GivenKey;
  /** Why no item may be created under this key, where that is so. */
  readonly keyFault: KeyFault | undefined;
  /** Whether the item must exist only because its key was given as it is stored. */
  readonly lacksKeyInputs: boolean;
  /** Whether an update creates a missing item even if it only removes. */
  readonly upserts: boolean;
  /** Whether an update creates the maps that its actions need. */
  readonly createsParents: boolean;
}

export type Intent = PutIntent | KeyedIntent;

/** For the errors of a missing item, which only a write by key can have. */
export const keyedOf = (intent: Intent | undefined): KeyedIntent | undefined =>
  intent?.takes === 'key' ? intent : undefined;
