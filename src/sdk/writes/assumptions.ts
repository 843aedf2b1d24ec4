// The guards that make a write fail if the stored item has changed since the write was worked out from it.

import type { Parent, Rewritten } from '../../changes/parents.js';
import { allOf, comparisonNode, existenceNode, notNode } from '../../model/grammar/conditions.js';
import { MAX_OPERATORS } from '../../model/limits.js';
import type { ActionNode, ConditionNode, MapNode, ValueNode } from '../../model/nodes.js';
import { fromSegments } from '../../model/path.js';
import { pathText, type Segments } from '../../model/segments.js';
import { targetOf } from '../../model/tree.js';
import { stringNode } from '../../model/values/make.js';
import { valueAt } from '../../model/values/parts.js';
import type { TableConfig } from '../definition/config.js';
import { distinctBy } from '../support/distinct.js';

/** Each attribute takes two operators, a comparison and an AND. The write's other guards need some room too. */
const MAX_GUARDED_ATTRIBUTES = MAX_OPERATORS / 2 - 5;

const hasType = ({ at, type }: Parent): ConditionNode =>
  comparisonNode(fromSegments(at), 'attribute_type', stringNode(type));

function isAsStored(stored: MapNode, at: Segments): ConditionNode {
  const value = valueAt(stored, at);
  return value
    ? comparisonNode(fromSegments(at), '=', value)
    : existenceNode('attribute_not_exists', fromSegments(at));
}

export const parentsExist = (parents: readonly Parent[]): ConditionNode | undefined =>
  allOf(distinctBy(parents, ({ at }) => pathText(at)).map(hasType));

/**
 * Holds while the maps that the update writes into still exist, and no other writer has made the maps that it creates.
 */
function parentsAsStored({ made, kept }: Rewritten, stored: MapNode): ConditionNode | undefined {
  const holders = made
    .filter((at) => at.length > 1)
    .map((at): Parent => ({ at: at.slice(0, -1), type: 'M' }));
  const stillToMake = made.map((at) =>
    valueAt(stored, at) ? notNode(hasType({ at, type: 'M' })) : isAsStored(stored, at),
  );
  return allOf([parentsExist([...kept, ...holders]), ...stillToMake]);
}

export function areAsStored(
  config: TableConfig,
  stored: MapNode,
  paths: readonly Segments[],
): ConditionNode | undefined {
  // A key attribute never changes, so it needs no guard.
  const changeable = paths.filter(([name]) => !config.key.names.some((key) => key === name));
  const guarded = distinctBy(changeable, pathText);
  const { versionLock } = config.extensions;
  const fitting = versionLock && guarded.length > MAX_GUARDED_ATTRIBUTES ? versionLock.paths : guarded;
  return allOf(fitting.map((at) => isAsStored(stored, at)));
}

/** Makes the condition of an assumption. It throws `limit-exceeded` if that has more operators than DynamoDB allows. */
export type Assume = () => ConditionNode | undefined;

/**
 * The ways to guard an update that was worked out from the stored item. The first conflicts with the fewest other
 * writes, and the last is the shortest. `used` are the stored paths that its actions depend on.
 */
export function waysToGuard(
  config: TableConfig,
  stored: MapNode,
  rewritten: Rewritten,
  used: readonly Segments[],
): Assume[] {
  const needed = [...rewritten.made, ...used];
  const wholeAttributes =
    (paths: readonly Segments[]): Assume =>
    () =>
      areAsStored(
        config,
        stored,
        paths.map((at) => at.slice(0, 1)),
      );
  return [
    () => allOf([parentsAsStored(rewritten, stored), areAsStored(config, stored, used)]),
    wholeAttributes([...needed, ...rewritten.kept.map(({ at }) => at)]),
    // Without a guard on a parent that exists, DynamoDB itself refuses the update if that parent has gone.
    wholeAttributes(config.extensions.versionLock?.paths ?? needed),
  ];
}

/** The paths that guard a whole item: its version, or else every attribute that was read or that the actions add. */
export function pathsGuardingItem(
  { extensions }: TableConfig,
  stored: MapNode,
  actions: readonly ActionNode[],
): Segments[] {
  if (extensions.versionLock) return extensions.versionLock.paths;
  const names = new Set([...stored.entries.keys(), ...actions.map((action) => targetOf(action)[0])]);
  return [...names].map((name) => [name]);
}

/** Leaves room for the guards of a wide patch. */
const MAX_FORMAT_GUARDS = 50;

/**
 * A patch of `price` is right only while the item keeps its `format: 1`, which another writer may upgrade. The table
 * cannot tell which attribute marks the format. So it guards the version, or else the outermost and shortest scalars,
 * which always fit into a condition.
 */
export function pathsGuardingFormat({ extensions }: TableConfig, stored: MapNode): Segments[] {
  if (extensions.versionLock) return extensions.versionLock.paths;
  const scalars = (value: ValueNode, at: Segments): { at: Segments; size: number }[] => {
    if (value.type === 'M') return [...value.entries].flatMap(([name, each]) => scalars(each, [...at, name]));
    return 'value' in value ? [{ at, size: value.size }] : [];
  };
  const sorted = scalars(stored, []).sort((a, b) => a.at.length - b.at.length || a.size - b.size);
  return sorted.slice(0, MAX_FORMAT_GUARDS).map(({ at }) => at);
}
