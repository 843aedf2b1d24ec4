// Which stored items count for a read: those of the table's kinds that have not expired.

import { notNode } from '../../model/grammar/conditions.js';
import type { ConditionNode } from '../../model/nodes.js';
import type { WireItem } from '../wire/to-wire.js';
import type { TableConfig } from './config.js';
import { expiredNow, unlessExpired } from './expiry.js';
import { isOwnKind, kindCondition } from './kinds.js';

/** The attributes that tell. */
export const presenceNames = ({ kinds, expiry }: TableConfig): string[] =>
  [...kinds, ...(expiry ? [expiry] : [])].map(({ attribute }) => attribute);

/** All of them hold for an item that counts now. */
export function presenceConditions(config: TableConfig): ConditionNode[] {
  const expired = expiredNow(config);
  return [...config.kinds.map(kindCondition), ...(expired ? [notNode(expired)] : [])];
}

export const isPresent = (config: TableConfig, item: WireItem): boolean =>
  isOwnKind(config, item) && unlessExpired(item, expiredNow(config)) !== undefined;
