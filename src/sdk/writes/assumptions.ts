// The guards that hold a write to the stored item that it was worked out from.

import type { Parent, Restated } from '../../changes/parents.js';
import { counted, fail } from '../../model/fail.js';
import { allOf, comparisonNode, existenceNode, notNode } from '../../model/grammar/conditions.js';
import { MAX_OPERATORS } from '../../model/limits.js';
import type { ActionNode, ConditionNode, MapNode } from '../../model/nodes.js';
import { fromSegments } from '../../model/path.js';
import { pathText, type Segments } from '../../model/segments.js';
import { targetOf } from '../../model/tree.js';
import { stringNode } from '../../model/values/make.js';
import { valueAt } from '../../model/values/parts.js';
import { type TableConfig, versionName } from '../definition/config.js';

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

/** Holds as long as the restated actions are right, and overwrite nothing that another writer has put there. */
export function restatementHolds(
  config: TableConfig,
  { made, kept, read }: Restated,
  stored: MapNode,
): ConditionNode | undefined {
  const holders = made
    .filter((at) => at.length > 1)
    .map((at): Parent => ({ at: at.slice(0, -1), type: 'M' }));
  const stillToMake = made.map((at) =>
    valueAt(stored, at) ? notNode(hasType({ at, type: 'M' })) : isAsStored(stored, at),
  );
  // A key is known even of a missing item, and never changes.
  const changeable = read.filter((at) => !config.key.names.includes(at[0] as string));
  const distinct = new Map(changeable.map((at) => [pathText(at), at]));
  return allOf([
    parentsExist([...kept, ...holders]),
    ...stillToMake,
    ...[...distinct.values()].map((at) => isAsStored(stored, at)),
  ]);
}

/** By its version. Without one, by every attribute that was read, and the absence of those that the actions add. */
export function itemUnchanged(
  config: TableConfig,
  stored: MapNode,
  actions: readonly ActionNode[],
): ConditionNode | undefined {
  const version = versionName(config);
  if (version !== undefined) return isAsStored(stored, [version]);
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
  return allOf(guarded.map((name) => isAsStored(stored, [name])));
}
