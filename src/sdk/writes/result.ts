// Stage 5 of a single write: what the call resolves to.

import { project } from '../../evaluate/project.js';
import { omit } from '../../model/javascript.js';
import { targetOf } from '../../model/tree.js';
import { decodablePath } from '../mapping/converters.js';
import { WHOLE_ITEM } from '../mapping/decode.js';
import { toResult } from '../reads/to-result.js';
import { unlessExpired } from '../rules/expiry.js';
import type { Item } from '../support/item.js';
import { mapToWire, type WireItem } from '../support/wire/to-wire.js';
import type { Change } from './change.js';
import type { Intent } from './intent.js';
import type { ItemState } from './item-state.js';
import type { ReturnValues } from './options.js';
import type { WriteRequest } from './write-request.js';

export interface Returning {
  /** The `ReturnValues` to send, which may differ from those that the caller wants. */
  readonly returnValues: ReturnValues;
  result(attributes: WireItem | undefined): Promise<unknown>;
}

const wantedBy = ({ returnValues, write }: Intent): ReturnValues =>
  returnValues ?? (write.operation === 'delete' ? 'ALL_OLD' : 'ALL_NEW');

export function returningOf({ change, expired }: WriteRequest): Returning {
  const { intent, item, actions } = change;
  const { config } = intent;
  const wanted = wantedBy(intent);
  const [partial, isOld] = [wanted.startsWith('UPDATED'), wanted.endsWith('OLD')];
  const targets = partial ? actions.map(targetOf) : [];
  const paths = targets.map((at) => decodablePath(config, at));
  // PutItem has no UPDATED_* return values, and only a whole converted value can be decoded. So in those two cases
  // the whole item is asked for, and the changed attributes are picked here.
  const picksHere = partial && (item !== undefined || paths.some((at, i) => at !== targets[i]));
  // PutItem does not return the new item, which is known anyway.
  const echoed = item && wanted.endsWith('NEW') ? item : undefined;
  // An update is sent as a put only where there is no item, so it has no old values.
  const replacesNothing = item !== undefined && intent.write.operation === 'update';
  const whole = isOld ? 'ALL_OLD' : 'ALL_NEW';
  return {
    returnValues: echoed || replacesNothing ? 'NONE' : picksHere ? whole : wanted,
    result(attributes) {
      const key = item ?? mapToWire(change.key);
      // The live service returns nothing where an update only removes from a missing item.
      const returned = isOld
        ? unlessExpired(attributes, expired)
        : (echoed ?? attributes ?? (wanted === 'ALL_NEW' ? key : undefined));
      const narrow = partial
        ? (all: Item): Item => omit(picksHere ? project(paths, all) : all, implicitKeyInputs(change))
        : undefined;
      return toResult(config, returned, { partial, written: true, key, narrow });
    },
  };
}

/**
 * `update({ user: 'ada' }, …)` also stores `user`. The caller did not ask for that, so `UPDATED_NEW` of an existing
 * item leaves it out.
 */
const implicitKeyInputs = ({ intent, write, whenMissing }: Change): string[] =>
  intent.takes === 'key' && whenMissing === 'refuse'
    ? [...intent.given.inputs.keys()].filter((name) => !write.touches([name]))
    : [];

/** The result of a call that had nothing to write: the stored item, or the key if there is no item. */
export async function resultWithoutWrite({ intent, key }: Change, stored: ItemState): Promise<unknown> {
  if (wantedBy(intent) !== 'ALL_NEW') return undefined;
  return stored.state === 'live'
    ? toResult(intent.config, stored.item, WHOLE_ITEM)
    : toResult(intent.config, mapToWire(key), { partial: false, written: true });
}
