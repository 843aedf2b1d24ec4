// Which stored items a table sees: those that it owns, and that do not count as missing.

import { allOf, junctionNode, notNode } from '../../model/grammar/conditions.js';
import type { ConditionNode } from '../../model/nodes.js';
import type { TableConfig } from '../definition/config.js';
import type { Absence, Ownership } from '../definition/rule.js';
import type { Slot } from '../support/tokens/clocks.js';
import type { WireItem } from '../support/wire/to-wire.js';

/** The attributes that a read needs in order to tell. */
export const presenceNames = ({ rules, members }: TableConfig): string[] =>
  members?.flatMap(presenceNames) ?? rules.flatMap((rule) => rule.testedAttributes ?? []);

export const ownershipOf = ({ rules }: TableConfig): Ownership | undefined =>
  rules.find((rule) => rule.ownership)?.ownership;

export const absenceOf = ({ rules }: TableConfig, slot?: Slot): Absence | undefined =>
  rules.find((rule) => rule.absence)?.absence?.(slot);

/** Whether the items that the table sees can change with the time alone. */
export const dependsOnTime = ({ rules, members }: TableConfig): boolean =>
  members?.some(dependsOnTime) ?? rules.some((rule) => rule.absence);

export const isOwned = (config: TableConfig, item: WireItem): boolean =>
  ownershipOf(config)?.holdsFor(item) ?? true;

/** The item, unless it counts as missing. */
export const unlessAbsent = (
  item: WireItem | undefined,
  absence: Absence | undefined,
): WireItem | undefined => (item && absence?.holdsFor(item) ? undefined : item);

export const isPresent = (config: TableConfig, item: WireItem): boolean =>
  isOwned(config, item) && !absenceOf(config)?.holdsFor(item);

/** All of them hold for an item that the table sees now. */
export function presenceConditions(config: TableConfig): ConditionNode[] {
  if (config.members) {
    const each = config.members.map((member) => allOf(presenceConditions(member)) as ConditionNode);
    return [each.reduce((any, next) => junctionNode(any, 'OR', next))];
  }
  const absence = absenceOf(config);
  return [...(ownershipOf(config)?.conditions ?? []), ...(absence ? [notNode(absence.condition)] : [])];
}
