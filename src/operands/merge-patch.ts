// JSON Merge Patch, RFC 7396.

import { replaceAction } from '../model/grammar/actions.js';
import { isEmptySet, isMapLike } from '../model/javascript.js';
import type { ActionNode, MapNode, ValueNode } from '../model/nodes.js';
import { isSamePath, type Segments } from '../model/segments.js';
import { targetOf } from '../model/tree.js';
import { capture } from '../model/values/capture.js';
import { captureItem } from '../model/values/item.js';
import { mapNode } from '../model/values/make.js';
import { valueAt } from '../model/values/parts.js';
import { eachEntry } from '../model/values/walk.js';
import { toAction } from './action.js';
import { refuseExtra } from './extra.js';
import { Budget, entryPath, requireEntries } from './set-each.js';
import type { ActionList } from './types/expressions.js';
import type { MapValue, Unmarshalled } from './types/values.js';

export interface PatchPlan {
  /** The actions to send if every parent map exists. */
  readonly actions: ActionNode[];
  /** The patch's empty objects, which must become maps though no action says so. */
  readonly emptyMaps: Segments[];
}

/** An object at one of the `whole` paths replaces what is there, as any other value does. */
export function planPatch(patch: unknown, whole: readonly Segments[] = [], keepNulls = false): PatchPlan {
  requireEntries('as a patch', patch, []);
  const plan: PatchPlan = { actions: [], emptyMaps: [] };
  const budget = new Budget();
  // The limit on a path's depth ends this recursion, even on a cycle.
  const merge = (object: unknown, parent: Segments): void => {
    let isEmpty = true;
    eachEntry(object, parent, (input, name) => {
      isEmpty = false;
      const target = entryPath(parent, name);
      const merges = isMapLike(input) && !whole.some((at) => isSamePath(at, target.segments));
      const removes = (input === null && !keepNulls) || isEmptySet(input);
      const value = merges || removes ? undefined : capture(input, target.segments);
      budget.spend(target, value);
      if (merges) merge(input, target.segments);
      else plan.actions.push(replaceAction(target, value));
    });
    if (isEmpty && parent.length) plan.emptyMaps.push(parent);
  };
  merge(patch, []);
  return plan;
}

/**
 * The actions of a JSON Merge Patch: objects merge at any depth, `null` removes, `undefined` is skipped, and anything
 * else replaces. Without `stored`, every nested map of the patch has to exist, and `forParents` makes those. With it,
 * a map that `stored` lacks is set as a whole, so two writers overwrite each other unless a version guards the update.
 * For a missing item, pass `{}`.
 * @example mergePatch({ profile: { city: 'Oslo' }, nickname: null }) // SET #0.#1 = :0 REMOVE #2
 */
export function mergePatch<Item extends object | undefined = object>(
  patch: MapValue,
  stored?: Unmarshalled<Item, object | undefined>,
  ...extra: []
): ActionList {
  refuseExtra('mergePatch', extra, 'Pass one patch, and the stored item if you have it');
  const { actions } = planPatch(patch);
  if (stored === undefined) return actions.map((node) => toAction(node));
  const item = captureItem(stored);
  const intoStoredMaps = actions.filter(
    (action) => valueAt(item, targetOf(action).slice(0, -1))?.type === 'M',
  );
  return [...intoStoredMaps, ...missingMaps(patch, item)].map((node) => toAction(node));
}

/** One SET for each outermost object of the patch where the stored item has no map to merge it into. */
function missingMaps(patch: unknown, item: MapNode): ActionNode[] {
  const actions: ActionNode[] = [];
  const budget = new Budget();
  const visit = (object: unknown, stored: MapNode, parent: Segments): void =>
    eachEntry(object, parent, (input, name) => {
      if (!isMapLike(input)) return;
      const [target, map] = [entryPath(parent, name), stored.entries.get(name)];
      if (map?.type === 'M') return visit(input, map, target.segments);
      const value = withoutNulls(input, target.segments);
      budget.spend(target, value);
      actions.push(replaceAction(target, value));
    });
  visit(patch, item, []);
  return actions;
}

function withoutNulls(object: unknown, at: Segments): MapNode {
  const entries = new Map<string, ValueNode>();
  eachEntry(object, at, (input, name) => {
    if (input === null || isEmptySet(input)) return;
    entries.set(name, isMapLike(input) ? withoutNulls(input, [...at, name]) : capture(input, [...at, name]));
  });
  return mapNode(entries);
}
