// Finds out how `modify` reordered the elements of an array, by the identity of their objects.

import { isObject } from '../../../model/javascript.js';
import type { ListNode, MapNode } from '../../../model/nodes.js';
import type { Segment } from '../../../model/segments.js';
import { equal } from '../../../model/values/compare.js';
import { distinctBy } from '../../support/distinct.js';
import { fieldsOf, looksSame } from '../../support/objects.js';

/** What became of one array. */
interface Move {
  /** The field that holds it. */
  readonly name: unknown;
  /** The array's length before the change, if any of its earlier elements is left. */
  readonly lengthBefore: number | undefined;
  /** For each element, its earlier index. */
  readonly origins: Origins;
  /** For each element, whether it was there before and is unchanged. */
  readonly untouched: readonly boolean[];
}

/** For each element of a changed list, its index before the change, or `undefined` if that is not known. */
export type Origins = readonly (number | undefined)[];

/** Gives the origins for a list of the encoded item, if one of the application's arrays corresponds to it. */
export type TrackElements = (
  name: Segment | undefined,
  seen: ListNode,
  changed: ListNode,
) => Origins | undefined;

/** Every array that holds objects, with the name of the nearest field around it. */
function arraysIn(root: unknown): Map<readonly unknown[], unknown> {
  const arrays = new Map<readonly unknown[], unknown>();
  const met = new Set<unknown>();
  const visit = (value: unknown, name: unknown): void => {
    if (!isObject(value) || met.has(value)) return;
    met.add(value);
    if (Array.isArray(value) && value.some(fieldsOf)) arrays.set(value, name);
    for (const [inner, each] of fieldsOf(value) ?? []) visit(each, Array.isArray(value) ? name : inner);
  };
  visit(root, undefined);
  return arrays;
}

function movesOf(before: unknown, copies: ReadonlyMap<unknown, unknown>, after: unknown): Move[] {
  const places = new Map<unknown, { array: readonly unknown[]; name: unknown; index: number }>();
  for (const [array, name] of arraysIn(before)) {
    for (const [index, element] of array.entries()) {
      if (isObject(element)) places.set(element, { array, name, index });
    }
  }
  return [...arraysIn(after)].flatMap(([array, name]) => {
    const found = array.map((element) => places.get(copies.get(element)));
    const sources = new Set(found.flatMap((place) => (place && place.name === name ? [place.array] : [])));
    return (sources.size ? [...sources] : [undefined]).map((source): Move => {
      const taken = new Set<number>();
      // If the same object is in the array twice, the second counts as a new element.
      const origins = found.map((place) =>
        place && place.array === source && !taken.has(place.index) && taken.add(place.index)
          ? place.index
          : undefined,
      );
      const untouched = origins.map((from, i) => from !== undefined && looksSame(source?.[from], array[i]));
      return { name, lengthBefore: source?.length, origins, untouched };
    });
  });
}

/** The many small arrays inside a list mostly move alike, and each would otherwise be compared with all the others. */
const distinct = (moves: readonly Move[]): Move[] =>
  distinctBy(moves, (move) => JSON.stringify({ ...move, name: String(move.name) }));

function fits({ lengthBefore, origins, untouched }: Move, seen: ListNode, changed: ListNode): boolean {
  return (
    (lengthBefore ?? seen.elements.length) === seen.elements.length &&
    origins.length === changed.elements.length &&
    origins.every(
      (from, i) => from === undefined || !untouched[i] || equal(seen.elements[from], changed.elements[i]),
    )
  );
}

/**
 * `before` is a deep copy of the object from before the change, and `copies` maps each original part to its copy. A
 * codec may rename or rebuild an array. So every array that could have been encoded as the list is considered, and
 * the origins are used only if all of them agree.
 */
export function elementTracker(
  before: unknown,
  copies: ReadonlyMap<unknown, unknown>,
  after: unknown,
  encoded: MapNode,
): TrackElements {
  let moves: Move[] | undefined;
  return (name, seen, changed) => {
    moves ??= distinct(movesOf(before, copies, after));
    const sameName = moves.filter((move) => move.name === name);
    const renamed = moves.filter((move) => !encoded.entries.has(move.name as string));
    const [first, ...others] = (sameName.length ? sameName : renamed).filter((move) =>
      fits(move, seen, changed),
    );
    return others.every(({ origins }) => looksSame(origins, first?.origins)) ? first?.origins : undefined;
  };
}
