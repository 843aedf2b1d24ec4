// What a write resolves to.

import { project } from '../../evaluate/project.js';
import { targetOf } from '../../model/tree.js';
import { unlessExpired } from '../definition/expiry.js';
import type { Item } from '../extensions/extension.js';
import { present } from '../reads/present.js';
import { mapToWire, type WireItem } from '../wire/to-wire.js';
import type { Prepared } from './hooks.js';

/** What `update` resolves to: the whole item or only the updated attributes, after or before. */
export type ReturnValues = 'ALL_NEW' | 'ALL_OLD' | 'UPDATED_NEW' | 'UPDATED_OLD' | 'NONE';

export interface Returning {
  /** Of DynamoDB. */
  readonly asked: ReturnValues;
  result(attributes: WireItem | undefined): Promise<unknown>;
}

export function returningOf(prepared: Prepared, wanted: ReturnValues): Returning {
  const { config, item, actions, expired } = prepared;
  const [partial, isOld] = [wanted.startsWith('UPDATED'), wanted.endsWith('OLD')];
  const targets = partial ? actions.map(targetOf) : [];
  const paths = targets.map((at) => config.mapper.decodablePath(at));
  // DynamoDB picks no part of a put, and only a whole converted value can be decoded.
  const picksItself = partial && (item !== undefined || paths.some((at, i) => at !== targets[i]));
  // DynamoDB does not return the item of a put, which is known anyway.
  const echoed = item && wanted.endsWith('NEW') ? item : undefined;
  const whole = isOld ? 'ALL_OLD' : 'ALL_NEW';
  return {
    asked: echoed ? 'NONE' : picksItself ? whole : wanted,
    result(attributes) {
      const key = item ?? mapToWire(prepared.key);
      // The live service returns nothing where an update only removes from a missing item.
      const returned = isOld
        ? unlessExpired(attributes, expired)
        : (echoed ?? attributes ?? (wanted === 'ALL_NEW' ? key : undefined));
      const narrow = picksItself ? (all: Item): Item => project(paths, all) : undefined;
      return present(config, returned, { partial, written: true, key, narrow });
    },
  };
}
