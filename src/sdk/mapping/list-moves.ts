// Follows the elements of the application's arrays through a change, by the identity of their objects.

import { isObject } from '../../model/javascript.js';
import type { ListNode, MapNode } from '../../model/nodes.js';
import type { Segment } from '../../model/segments.js';
import { equal } from '../../model/values/compare.js';
import { fieldsOf, looksSame } from './objects.js';

/** What became of one array. */
interface Move {
  /** The field that holds it. */
  readonly name: unknown;
  /** How many elements it had, where one of them is left to tell. */
  readonly lengthBefore: number | undefined;
  /** For each element, its earlier index. */
  readonly origins: Origins;
  /** For each element, whether it is an earlier one that looks as it did. */
  readonly untouched: readonly boolean[];
}

/** For each element of a list, the index that it had, where it is known to have had one. */
export type Origins = readonly (number | undefined)[];

/** Tells the origins of the elements of a list in the encoded item, if one of the application's arrays shows them. */
export type Follow = (name: Segment | undefined, seen: ListNode, changed: ListNode) => Origins | undefined;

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
      // Of an object that stands twice, the second is a new element.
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

function fits({ lengthBefore, origins, untouched }: Move, seen: ListNode, changed: ListNode): boolean {
  return (
    (lengthBefore ?? seen.elements.length) === seen.elements.length &&
    origins.length === changed.elements.length &&
    origins.every((from, i) => !untouched[i] || equal(seen.elements[from as number], changed.elements[i]))
  );
}

/**
 * `before` is a copy of the object as it was, and `copies` has the copy of each of its parts. A codec may rename or
 * rebuild an array, so a list goes by the arrays that could have been encoded as it, and only if they all agree.
 */
export function follower(
  before: unknown,
  copies: ReadonlyMap<unknown, unknown>,
  after: unknown,
  encoded: MapNode,
): Follow {
  let moves: Move[] | undefined;
  return (name, seen, changed) => {
    moves ??= movesOf(before, copies, after);
    const namesakes = moves.filter((move) => move.name === name);
    const renamed = moves.filter((move) => !encoded.entries.has(move.name as string));
    const [first, ...others] = (namesakes.length ? namesakes : renamed).filter((move) =>
      fits(move, seen, changed),
    );
    return others.every(({ origins }) => looksSame(origins, first?.origins)) ? first?.origins : undefined;
  };
}
