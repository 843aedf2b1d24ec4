// Matches each element of a changed list to its stored element, so that none inherits the unseen data of another.

import { fail, named } from '../../../model/fail.js';
import type { ListNode, ValueNode } from '../../../model/nodes.js';
import type { Segments } from '../../../model/segments.js';
import { isSetType } from '../../../model/types.js';
import { identity } from '../../../model/values/compare.js';
import { looksSame } from '../../support/objects.js';
import type { Origins, TrackElements } from './list-moves.js';
import { hasUnseenParts } from './unseen.js';

const isContainer = ({ type }: ValueNode): boolean => type === 'M' || type === 'L' || isSetType(type);

/**
 * Matches by the identity of objects first, and then by equal values. Throws if a match is in doubt and unseen data
 * depends on it.
 */
export function originsOf(
  stored: ListNode,
  seen: ListNode,
  changed: ListNode,
  at: Segments,
  trackElements: TrackElements | undefined,
): Origins {
  const name = at.filter((segment) => typeof segment === 'string').at(-1);
  const origins = [...(trackElements?.(name, seen, changed) ?? changed.elements.map(() => undefined))];
  const lost = new Set(seen.elements.keys());
  for (const from of origins) lost.delete(from as number);
  const hasOwnObjects = lost.size < seen.elements.length;
  const hasUnseenPartsAt = (i: number): boolean =>
    hasUnseenParts(stored.elements[i] as ValueNode, seen.elements[i]);

  const earlier = byValue(seen, lost);
  const unknown = [...origins.keys()].filter((i) => origins[i] === undefined);
  for (const [value, places] of byValue(changed, unknown)) {
    const candidates = earlier.get(value) ?? [];
    const differ = new Set(candidates.map((i) => identity(stored.elements[i] as ValueNode))).size > 1;
    // Other elements kept their identity. So an equal object at another index may be a moved copy, or may be new.
    const mayBeNew =
      hasOwnObjects &&
      isContainer(changed.elements[places[0] as number] as ValueNode) &&
      !looksSame(places, candidates);
    const areTooFew = differ && places.length < candidates.length;
    if ((areTooFew || mayBeNew) && candidates.some(hasUnseenPartsAt)) refuseGuess(at);
    for (const [n, from] of candidates.slice(0, places.length).entries()) {
      origins[places[n] as number] = from;
      lost.delete(from);
    }
  }

  // A new object may be an altered copy of an element that is gone, and would then lose that element's unseen data.
  const newTypes = new Set(
    changed.elements
      .filter((each, i) => origins[i] === undefined && isContainer(each))
      .map(({ type }) => type),
  );
  if ([...lost].some((i) => newTypes.has((seen.elements[i] as ValueNode).type) && hasUnseenPartsAt(i))) {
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
