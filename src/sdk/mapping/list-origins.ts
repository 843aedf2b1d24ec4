// Which stored element each element of a changed list is, so that none inherits another's hidden data.

import { fail, named } from '../../model/fail.js';
import type { ListNode, ValueNode } from '../../model/nodes.js';
import type { Segment, Segments } from '../../model/segments.js';
import { isSetType } from '../../model/types.js';
import { equal, identity } from '../../model/values/compare.js';
import { valueAt } from '../../model/values/parts.js';
import type { Follow, Origins } from './list-moves.js';
import { looksSame } from './objects.js';
import { hides, isRoundedTo } from './unseen.js';

/** How many of the values in `seen` stand at the same place in `stored`. */
function likeness(stored: ValueNode | undefined, seen: ValueNode): number {
  if (!stored) return 0;
  if (seen.type !== 'M' && seen.type !== 'L') return equal(stored, seen) || isRoundedTo(stored, seen) ? 1 : 0;
  const parts: [Segment, ValueNode][] = seen.type === 'M' ? [...seen.entries] : [...seen.elements.entries()];
  return parts.reduce((sum, [segment, each]) => sum + likeness(valueAt(stored, [segment]), each), 0);
}

/** A mapping may filter or sort a list. Then an element that was seen is more like another than its counterpart. */
export function standInSameOrder({ elements: stored }: ListNode, { elements: seen }: ListNode): boolean {
  return (
    stored.length === seen.length &&
    seen.every((element, i) => {
      const own = likeness(stored[i], element);
      if (own === likeness(element, element)) return true;
      return !stored.some((other, k) => {
        const rival = likeness(other, element);
        return rival > own && rival >= likeness(other, seen[k] as ValueNode);
      });
    })
  );
}

const isContainer = ({ type }: ValueNode): boolean => type === 'M' || type === 'L' || isSetType(type);

/** Goes by the identity of objects, and then by equal values. What neither tells is an error if anything hangs on it. */
export function originsOf(
  stored: ListNode,
  seen: ListNode,
  changed: ListNode,
  at: Segments,
  follow: Follow | undefined,
): Origins {
  const name = at.filter((segment) => typeof segment === 'string').at(-1);
  const origins = [...(follow?.(name, seen, changed) ?? changed.elements.map(() => undefined))];
  const lost = new Set(seen.elements.keys());
  for (const from of origins) lost.delete(from as number);
  const hasOwnObjects = lost.size < seen.elements.length;
  const hidesAt = (i: number): boolean => hides(stored.elements[i] as ValueNode, seen.elements[i]);

  const earlier = byValue(seen, lost);
  const unknown = [...origins.keys()].filter((i) => origins[i] === undefined);
  for (const [value, places] of byValue(changed, unknown)) {
    const candidates = earlier.get(value) ?? [];
    const differ = new Set(candidates.map((i) => identity(stored.elements[i] as ValueNode))).size > 1;
    // Beside elements that kept their objects, an equal object in another place may be a copy, or a new one.
    const mayBeNew =
      hasOwnObjects &&
      isContainer(changed.elements[places[0] as number] as ValueNode) &&
      !looksSame(places, candidates);
    const areTooFew = differ && places.length < candidates.length;
    if ((areTooFew || mayBeNew) && candidates.some(hidesAt)) refuseGuess(at);
    for (const [n, from] of candidates.slice(0, places.length).entries()) {
      origins[places[n] as number] = from;
      lost.delete(from);
    }
  }

  // A new object may be an altered copy of one that is gone.
  const newTypes = new Set(
    changed.elements
      .filter((each, i) => origins[i] === undefined && isContainer(each))
      .map(({ type }) => type),
  );
  if ([...lost].some((i) => newTypes.has((seen.elements[i] as ValueNode).type) && hidesAt(i))) {
    refuseGuess(at);
  }
  return origins;
}

function byValue({ elements }: ListNode, indexes: Iterable<number>): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const i of indexes) {
    const value = identity(elements[i] as ValueNode);
    const group = groups.get(value) ?? [];
    group.push(i);
    groups.set(value, group);
  }
  return groups;
}

export function refuseGuess(at: Segments): never {
  fail(
    'invalid-update',
    `tell which elements of ${named(at)} are the stored ones, which hold data that the application does not see`,
    'Alter elements in place, and add and remove them in separate calls; to replace the list and drop that data, use update()',
    at,
  );
}
