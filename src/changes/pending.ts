// Questions about a list of actions that have not been sent yet.
import { valueAt } from '../evaluate/values.js';
import { fail } from '../model/fail.js';
import type { ActionNode, MapNode, ValueNode } from '../model/nodes.js';
import { type Segment, type Segments, startsWith } from '../model/segments.js';

export interface Pending {
  /** The item as it was read. */
  readonly original: MapNode;
  readonly actions: readonly ActionNode[];
}

export const targetOf = (action: ActionNode): Segments => action.data[0].data;

/** The value that an action writes, if it does not depend on the stored item. */
export const constantOf = (action: ActionNode): ValueNode | undefined =>
  action.kind === 'SET' && action.data[1].kind === 'value' ? action.data[1] : undefined;

/** Whether an action writes at, inside or over `path`. */
export const reaches = (action: ActionNode, path: Segments): boolean =>
  startsWith(path, targetOf(action)) || startsWith(targetOf(action), path);

export function cannotFold(at: Segments): never {
  fail(
    'overlapping-paths',
    'fold this change and the earlier ones into one update',
    'Save them first, or set the whole attribute',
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
    const index =
      typeof segment === 'number' &&
      storedIndex(segment, onElements(actions, stored), valueAt(original, stored));
    stored.push(index === false ? segment : (index ?? cannotFold(path)));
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
  // A write past the end appends, so after a gap it is not where its index says.
  const end = list?.type === 'L' ? list.data.length : Number.POSITIVE_INFINITY;
  const gap = changes.filter(([changed]) => changed >= end).some(([changed], i) => changed !== end + i);
  return gap && stored >= end ? undefined : stored;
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
