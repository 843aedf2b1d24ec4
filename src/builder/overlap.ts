// DynamoDB refuses two paths of an update or a projection that reach the same part of an item.
import { fail, named } from '../model/fail.js';
import type { ActionNode, PathNode } from '../model/nodes.js';
import type { Segment, Segments } from '../model/segments.js';

/** A place in the item. A path is identified by its position in the list, since one node may be in the list twice. */
interface Place {
  /** The first path that ends here. */
  endOf?: number;
  /** The first path that leads through this place, and that no other path covers. */
  passedBy?: Segments;
  readonly inside: Map<Segment, Place>;
}

function placesOf(paths: readonly PathNode[]): Place {
  const root: Place = { inside: new Map() };
  for (const [position, { segments }] of paths.entries()) {
    let place = root;
    for (const segment of segments) {
      const next = place.inside.get(segment) ?? { inside: new Map() };
      place.inside.set(segment, next);
      place = next;
    }
    place.endOf ??= position;
  }
  return root;
}

/** The position of the outermost path that contains the given path. That may be the given path itself. */
function outermost(root: Place, { segments }: PathNode, verb: 'update' | 'project'): number {
  let place = root;
  for (let depth = 0; place.endOf === undefined; depth++) {
    place.passedBy ??= segments;
    checkOneKind(place.passedBy, segments, depth, verb);
    place = place.inside.get(segments[depth] as Segment) as Place;
  }
  return place.endOf;
}

function checkOneKind(first: Segments, second: Segments, depth: number, verb: string): void {
  if (typeof first[depth] === typeof second[depth]) return;
  fail(
    'overlapping-paths',
    `${verb} both ${named(first)} and ${named(second)}: ${named(first.slice(0, depth))} is not both a list and a map`,
    'Use indexes for a list, and names for a map',
    second,
  );
}

export function checkNoOverlap(actions: readonly ActionNode[]): void {
  const targets = actions.map((action) => action.target);
  const root = placesOf(targets);
  for (const [position, target] of targets.entries()) {
    const holder = outermost(root, target, 'update');
    if (holder === position) continue;
    const outer = (targets[holder] as PathNode).segments;
    const inner = target.segments;
    if (outer.length === inner.length) {
      // Only the stored set tells what is left after both an ADD and a DELETE, so `track` cannot fold them.
      const kinds = [holder, position].map((each) => actions[each]?.kind);
      const canFold = !(kinds.includes('ADD') && kinds.includes('DELETE'));
      fail(
        'overlapping-paths',
        `update ${named(inner)}: it is written twice in one request`,
        canFold
          ? 'Keep one action for it, or let track() fold them into one'
          : "Send two updates, or use a table's modify()",
        inner,
      );
    }
    fail(
      'overlapping-paths',
      `update both ${named(outer)} and ${named(inner)} in one request`,
      `Put ${named(inner.slice(outer.length))} into the value of ${named(outer)}, or send two updates`,
      inner,
    );
  }
}

/** The paths of a projection, without repeats and those that a parent covers. */
export function uncovered(paths: readonly PathNode[]): readonly PathNode[] {
  // Paths that each start with another name cannot overlap, and they are the usual case.
  if (new Set(paths.map(({ segments }) => segments[0])).size === paths.length) return paths;
  const root = placesOf(paths);
  return paths.filter((path, position) => outermost(root, path, 'project') === position);
}
