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
  for (const from of origins) if (from !== undefined) lost.delete(from);
  const someKeptIdentity = lost.size < seen.elements.length;
  const hidesData = stored.elements.map(
    (element, i) => lost.has(i) && hasUnseenParts(element, seen.elements[i]),
  );

  const earlier = groupByValue(seen, (i) => lost.has(i));
  for (const [value, { element, indexes }] of groupByValue(changed, (i) => origins[i] === undefined)) {
    const candidates = earlier.get(value)?.indexes ?? [];
    const differ = new Set(candidates.flatMap((i) => stored.elements[i] ?? []).map(identity)).size > 1;
    // An equal object at another index may be a moved copy, or may be new.
    const mayBeNew = someKeptIdentity && isContainer(element) && !looksSame(indexes, candidates);
    const areTooFew = differ && indexes.length < candidates.length;
    if ((areTooFew || mayBeNew) && candidates.some((i) => hidesData[i])) refuseGuess(at);
    for (const [n, index] of indexes.entries()) {
      const from = candidates[n];
      origins[index] = from;
      if (from !== undefined) lost.delete(from);
    }
  }

  // After `lines[0] = { ...lines[0], count: 2 }`, one element is gone and one is new. If the old one had unseen data,
  // the new one may or may not be meant to keep it.
  const newTypes = new Set(
    changed.elements
      .filter((each, i) => origins[i] === undefined && isContainer(each))
      .map(({ type }) => type),
  );
  if (seen.elements.some(({ type }, i) => lost.has(i) && hidesData[i] && newTypes.has(type))) refuseGuess(at);
  return origins;
}

/** Equal elements of a list, and where they stand. */
interface Group {
  readonly element: ValueNode;
  readonly indexes: number[];
}

function groupByValue({ elements }: ListNode, isWanted: (index: number) => boolean): Map<string, Group> {
  const groups = new Map<string, Group>();
  for (const [index, element] of elements.entries()) {
    if (!isWanted(index)) continue;
    const value = identity(element);
    const group = groups.get(value) ?? { element, indexes: [] };
    group.indexes.push(index);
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
