// The guards that hold a write to the stored item that it was worked out from.

import type { Parent, Restated } from '../../changes/parents.js';
import { counted, fail } from '../../model/fail.js';
import { allOf, comparisonNode, existenceNode, notNode } from '../../model/grammar/conditions.js';
import { MAX_OPERATORS } from '../../model/limits.js';
import type { ActionNode, ConditionNode, MapNode, ValueNode } from '../../model/nodes.js';
import { fromSegments } from '../../model/path.js';
import { pathText, type Segments } from '../../model/segments.js';
import { targetOf } from '../../model/tree.js';
import { stringNode } from '../../model/values/make.js';
import { valueAt } from '../../model/values/parts.js';
import type { TableConfig } from '../definition/config.js';

/** Each takes a comparison and an AND, and the write's other guards need some room too. */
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
  allOf(parents.map(hasType));

/** Holds as long as the restated actions find their parents, and overwrite no map that another writer has made. */
export function parentsAsStored({ made, kept }: Restated, stored: MapNode): ConditionNode | undefined {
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
  // A key is known even of a missing item, and never changes.
  const changeable = paths.filter((at) => !config.key.names.includes(at[0] as string));
  const distinct = new Map(changeable.map((at) => [pathText(at), at]));
  return allOf([...distinct.values()].map((at) => isAsStored(stored, at)));
}

/** The paths that guard a whole item: its version, or else every attribute that was read or that the actions add. */
export function wholeItem(config: TableConfig, stored: MapNode, actions: readonly ActionNode[]): Segments[] {
  const version = config.extensions.version;
  if (version !== undefined) return [[version]];
  const names = new Set([
    ...stored.entries.keys(),
    ...actions.map((action) => targetOf(action)[0] as string),
  ]);
  const guarded = [...names].filter((name) => !config.key.names.includes(name));
  if (guarded.length > MAX_GUARDED_ATTRIBUTES) {
    fail(
      'limit-exceeded',
      `guard ${counted(guarded.length)} attributes of an item of ${config.name} against other writers: a condition holds ${MAX_GUARDED_ATTRIBUTES}`,
      'Add use(versioned(name)) to the table, so that one attribute guards them all',
    );
  }
  return guarded.map((name) => [name]);
}

/** Leaves room for the guards of a wide patch. */
const MAX_FORMAT_MARKS = 50;

/**
 * The paths that guard an item's format against an upgrade by another writer: its version, or else its outermost and
 * shortest scalars. Unlike the whole item, these always fit into a condition.
 */
export function formatMarks(config: TableConfig, stored: MapNode): Segments[] {
  const version = config.extensions.version;
  if (version !== undefined) return [[version]];
  const scalars = (value: ValueNode, at: Segments): { at: Segments; size: number }[] => {
    if (value.type === 'M') return [...value.entries].flatMap(([name, each]) => scalars(each, [...at, name]));
    return 'value' in value ? [{ at, size: value.size }] : [];
  };
  const sorted = scalars(stored, []).sort((a, b) => a.at.length - b.at.length || a.size - b.size);
  return sorted.slice(0, MAX_FORMAT_MARKS).map(({ at }) => at);
}
