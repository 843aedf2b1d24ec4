// Which stored items a table sees: those of its kind that have not expired.

import { allOf, junctionNode, notNode } from '../../model/grammar/conditions.js';
import type { ConditionNode } from '../../model/nodes.js';
import type { TableConfig } from '../definition/config.js';
import type { WireItem } from '../support/wire/to-wire.js';
import { expiredNow } from './expiry.js';
import { isOfKind, kindConditions } from './kinds.js';

/** The attributes that a read has to fetch, to tell whether the table sees an item. */
export const presenceNames = ({ rules, members }: TableConfig): string[] =>
  members?.flatMap(presenceNames) ?? rules.flatMap((rule) => rule.testedAttributes ?? []);

/** Whether the items that the table sees can change with the time alone. */
export const dependsOnTime = ({ expiry, members }: TableConfig): boolean =>
  members?.some(dependsOnTime) ?? expiry !== undefined;

export const isPresent = (config: TableConfig, item: WireItem): boolean =>
  isOfKind(config, item) && !expiredNow(config)?.holdsFor(item);

/** All of them hold for an item that the table sees now. */
export function presenceConditions(config: TableConfig): ConditionNode[] {
  if (config.members) {
    const each = config.members.map((member) => allOf(presenceConditions(member)) as ConditionNode);
    return [each.reduce((any, next) => junctionNode(any, 'OR', next))];
  }
  const expired = expiredNow(config);
  return [...kindConditions(config), ...(expired ? [notNode(expired.condition)] : [])];
}
