// DynamoDB refuses a write under a missing map, and an update that writes both a map and a path inside it.
// So where the stored item lacks a map, the actions inside it become one SET of the whole map.
import { refuseParent, updateValue } from '../evaluate/update.js';
import { removeAction, replaceAction, setAction } from '../model/grammar/actions.js';
import type { ActionNode, MapNode, ValueNode } from '../model/nodes.js';
import { fromSegments } from '../model/path.js';
import { pathText, type Segments } from '../model/segments.js';
import { pathsIn, targetOf } from '../model/tree.js';
import { mapNode } from '../model/values/make.js';
import { valueAt } from '../model/values/parts.js';

/** A list or map that has to exist for an update. So do all the lists and maps around it. */
export interface Parent {
  readonly at: Segments;
  readonly type: 'L' | 'M';
}

export interface Rewritten {
  readonly actions: ActionNode[];
  /** The outermost maps that the actions now make. */
  readonly made: readonly Segments[];
  /** The parents that are there already. */
  readonly kept: readonly Parent[];
  /** The paths whose stored values have gone into the actions as constants. */
  readonly read: readonly Segments[];
}

/** A map to make, and the actions that write inside it. */
interface Group {
  readonly at: Segments;
  readonly inside: ActionNode[];
}

const holderOf = (segment: unknown): Parent['type'] => (typeof segment === 'number' ? 'L' : 'M');

const prefixesOf = (at: Segments): Segments[] => at.map((_, i) => at.slice(0, i + 1));

/** The innermost parents of the actions' targets, and of these further maps. */
export function parentsOf(actions: readonly ActionNode[], maps: readonly Segments[]): Parent[] {
  if (!maps.length && actions.every((action) => targetOf(action).length === 1)) return [];
  const parents = new Map<string, Parent>();
  for (const at of maps) parents.set(pathText(at), { at, type: 'M' });
  for (const target of actions.map(targetOf)) {
    const at = target.slice(0, -1);
    if (at.length) parents.set(pathText(at), { at, type: holderOf(target.at(-1)) });
  }
  for (const { at } of [...parents.values()]) {
    for (const outer of prefixesOf(at.slice(0, -1))) parents.delete(pathText(outer));
  }
  return [...parents.values()];
}

/** The outermost missing map on the path to a parent, if there is one. */
function firstToMake(parent: Parent, stored: MapNode, replace: boolean): Segments | undefined {
  let first: Segments | undefined;
  for (const at of prefixesOf(parent.at)) {
    const needed = at.length < parent.at.length ? holderOf(parent.at[at.length]) : parent.type;
    const found = first ? undefined : valueAt(stored, at);
    if (found?.type === needed) continue;
    // A new element would be appended to its list, and so not be where its index says.
    const canBeMade = needed === 'M' && typeof at.at(-1) === 'string' && (replace || !found);
    if (!canBeMade) refuseParent(found, at, needed);
    first ??= at;
  }
  return first;
}

/** The stored item, with an empty map at each path in `made`, and at each `missing` parent inside those. */
function withEmptyMaps(stored: MapNode, made: readonly Segments[], missing: readonly Parent[]): MapNode {
  const cleared = updateValue(
    stored,
    [],
    made.map((at) => removeAction(fromSegments(at))),
  );
  const empties = missing.map(({ at }) => setAction(fromSegments(at), mapNode()));
  return updateValue(cleared, [], empties, { assumeParents: true }) as MapNode;
}

/**
 * Rewrites actions so that they also create the parent maps that `stored` lacks. With `replace`, a value of another
 * type is replaced by a map. Without it, such a value is an error.
 */
export function rewriteForMissingParents(
  actions: readonly ActionNode[],
  parents: readonly Parent[],
  stored: MapNode,
  replace: boolean,
): Rewritten {
  const groups = new Map<string, Group>();
  const [kept, missing]: [Parent[], Parent[]] = [[], []];
  for (const parent of parents) {
    const at = firstToMake(parent, stored, replace);
    if (at) groups.set(pathText(at), { at, inside: [] });
    (at ? missing : kept).push(parent);
  }
  const made = [...groups.values()].map(({ at }) => at);
  const before = withEmptyMaps(stored, made, missing);
  const resultAt = (at: Segments, inside: readonly ActionNode[]): ValueNode | undefined =>
    inside.length ? updateValue(valueAt(before, at), at, inside, { before }) : valueAt(before, at);

  const groupAround = (path: Segments): Group | undefined =>
    prefixesOf(path)
      .map((at) => groups.get(pathText(at)))
      .find(Boolean);
  const holdersOfMade = new Set(made.flatMap(prefixesOf).map(pathText));

  const rewritten: ActionNode[] = [];
  const read: Segments[] = [];
  for (const action of actions) {
    const reads = action.source ? pathsIn(action.source) : [];
    const group = made.length ? groupAround(targetOf(action)) : undefined;
    // DynamoDB would read the item without the new maps, so an action that reads one is worked out here too.
    const readsMade =
      made.length > 0 && reads.some((path) => groupAround(path) || holdersOfMade.has(pathText(path)));
    if (group || readsMade) read.push(...reads);
    if (group) group.inside.push(action);
    else {
      rewritten.push(readsMade ? replaceAction(action.target, resultAt(targetOf(action), [action])) : action);
    }
  }
  for (const { at, inside } of groups.values()) {
    rewritten.push(replaceAction(fromSegments(at), resultAt(at, inside)));
  }
  return { actions: rewritten, made, kept, read };
}
