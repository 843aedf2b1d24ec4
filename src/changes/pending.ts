// Questions about a list of actions that have not been sent yet.
import { fail, named } from '../model/fail.js';
import type { ActionNode, MapNode, ValueNode } from '../model/nodes.js';
import { type Segment, type Segments, startsWith } from '../model/segments.js';
import { reaches, targetOf } from '../model/tree.js';
import { valueAt } from '../model/values/parts.js';

export interface Pending {
  /** The item as it was read. */
  readonly original: MapNode;
  readonly actions: readonly ActionNode[];
}

export function cannotFold(at: Segments): never {
  fail(
    'overlapping-paths',
    `fold this change to ${named(at)} and the earlier ones into one update: the result would depend on what is stored`,
    'Save the earlier ones first, or set the whole attribute',
    at,
  );
}

/** The actions on elements of the list at `list`, in index order. */
function onElements(actions: readonly ActionNode[], list: Segments): [index: number, action: ActionNode][] {
  return actions
    .filter((action) => targetOf(action).length === list.length + 1 && startsWith(targetOf(action), list))
    .map((action): [number, ActionNode] => [targetOf(action).at(-1) as number, action])
    .sort(([a], [b]) => a - b);
}

/** Where a path of the changed item lies in the stored one: pending removals have shifted its indexes. */
export function storedPath({ original, actions }: Pending, path: Segments): Segments {
  const stored: Segment[] = [];
  for (const segment of path) {
    if (typeof segment === 'string') stored.push(segment);
    else {
      stored.push(
        storedIndex(segment, onElements(actions, stored), valueAt(original, stored)) ?? cannotFold(path),
      );
    }
  }
  return stored;
}

/** `undefined` where the answer depends on what the table holds. */
function storedIndex(
  index: number,
  changes: readonly [number, ActionNode][],
  list: ValueNode | undefined,
): number | undefined {
  let stored = index;
  for (const [changed, { kind }] of changes) {
    if (changed > stored) break;
    // A DELETE takes its element away only if it empties the set.
    if (kind === 'DELETE') return undefined;
    if (kind === 'REMOVE') stored++;
  }
  return mayBeElsewhere(stored, changes, list) ? undefined : stored;
}

/** A write past a list's end appends, so after a gap it is not where its index says. */
function mayBeElsewhere(
  index: number,
  changes: readonly [number, ActionNode][],
  list: ValueNode | undefined,
): boolean {
  const indexes = changes.map(([changed]) => changed);
  if (list?.type !== 'L') {
    // The list was not read, and may be of any length. An element is surely there only if all before it were written.
    return indexes.includes(index) && indexes[index] !== index;
  }
  const end = list.elements.length;
  const hasGap = indexes.filter((changed) => changed >= end).some((changed, i) => changed !== end + i);
  return hasGap && index >= end;
}

/** Whether an action reaches `path`, or shifts another element into it. */
export function touches(actions: readonly ActionNode[], path: Segments): boolean {
  const shifted = (segment: Segment, depth: number): boolean =>
    typeof segment === 'number' &&
    onElements(actions, path.slice(0, depth)).some(
      ([index, { kind }]) => kind === 'REMOVE' && index < segment,
    );
  return path.some(shifted) || actions.some((action) => reaches(action, path));
}
