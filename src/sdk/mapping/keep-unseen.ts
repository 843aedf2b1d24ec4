// What the application never saw stays put. It saw `stored` as `seen`, which may lack attributes or have rounded
// digits, and made `changed` of that. These carry its change over to the stored value.

import { fail, named } from '../../model/fail.js';
import type { ListNode, MapNode, SetNode, ValueNode } from '../../model/nodes.js';
import type { Segment, Segments } from '../../model/segments.js';
import { isSetType } from '../../model/types.js';
import { equal, identity } from '../../model/values/compare.js';
import { listNode, mapNode, setNode } from '../../model/values/make.js';
import { difference, isSetNode, union, valueAt } from '../../model/values/parts.js';
import type { Follow, Origins } from './list-moves.js';
import { looksSame } from './objects.js';

type Found = ValueNode | undefined;

export interface Carrying {
  /** Whether a value that the application left alone takes the form that the mapping emits, as in an upgrade. */
  readonly rewrites: boolean;
  readonly follow?: Follow | undefined;
}

export function carryOver(stored: Found, seen: Found, changed: Found, at: Segments, how: Carrying): Found {
  if (!changed) return seen ? undefined : stored;
  if (stored?.type === 'M' && changed.type === 'M') {
    return carryOverMap(stored, seen?.type === 'M' ? seen : mapNode(), changed, at, how);
  }
  if (stored?.type === 'L' && seen?.type === 'L' && changed.type === 'L') {
    return carryOverList(stored, seen, changed, at, how);
  }
  if (
    isSetNode(stored) &&
    seen?.type === stored.type &&
    changed.type === stored.type &&
    hides(stored, seen)
  ) {
    return carryOverSet(stored, seen, changed, how);
  }
  const keeps = stored && equal(seen, changed) && (!how.rewrites || isRoundedTo(stored, changed));
  return keeps ? stored : changed;
}

export function carryOverMap(
  stored: MapNode,
  seen: MapNode,
  changed: MapNode,
  at: Segments,
  how: Carrying,
): MapNode {
  const entries = new Map(stored.entries);
  for (const name of new Set([...seen.entries.keys(), ...changed.entries.keys()])) {
    const [old, read, wanted] = [stored, seen, changed].map((map) => map.entries.get(name));
    const value = carryOver(old, read, wanted, [...at, name], how);
    if (value) entries.set(name, value);
    else entries.delete(name);
  }
  return mapNode(entries);
}

const isRoundedTo = (stored: ValueNode, seen: ValueNode): boolean =>
  stored.type === 'N' &&
  seen.type === 'N' &&
  !equal(stored, seen) &&
  Number(stored.value) === Number(seen.value);

/** Whether the stored value has attributes, elements or digits that the application did not see. */
export function hides(stored: ValueNode, seen: Found): boolean {
  if (!seen) return true;
  if (stored.type === 'M' && seen.type === 'M') {
    return [...stored.entries].some(([name, each]) => hides(each, seen.entries.get(name)));
  }
  if (stored.type === 'L' && seen.type === 'L')
    return stored.elements.some((each, i) => hides(each, seen.elements[i]));
  if (isSetNode(stored) && seen.type === stored.type) return difference(stored, seen) !== undefined;
  return isRoundedTo(stored, seen);
}

function carryOverSet(stored: SetNode, seen: SetNode, changed: SetNode, { rewrites }: Carrying): Found {
  const rounded = (member: ValueNode): unknown =>
    member.type === 'N' ? Number(member.value) : identity(member);
  const [read, wanted] = [seen, changed].map(({ members }) => new Set(members.map(rounded))) as [
    Set<unknown>,
    Set<unknown>,
  ];
  const [removed, added] = [difference(seen, changed), difference(changed, seen)];
  const gone = new Set(removed?.members.map(identity));
  const members = stored.members.filter((member) => {
    // A member that is not seen at all is hidden, unless the mapping only spells it differently.
    if (!read.has(rounded(member))) return !rewrites || stored.members.length > seen.members.length;
    return wanted.has(rounded(member)) && !gone.has(identity(member));
  });
  const held = new Set(members.map(rounded));
  const respelt = rewrites ? changed.members.filter((member) => !held.has(rounded(member))) : [];
  const left = [added?.members ?? [], respelt].reduce(
    (set, more) => union(set, setNode(set.type, more)),
    setNode(stored.type, members),
  );
  return left.members.length ? left : undefined;
}

function carryOverList(
  stored: ListNode,
  seen: ListNode,
  changed: ListNode,
  at: Segments,
  how: Carrying,
): ListNode {
  const isAltered = !equal(seen, changed);
  if (equal(stored, seen)) return changed;
  if (!standInSameOrder(stored, seen)) {
    if (!hides(stored, seen)) return isAltered || how.rewrites ? changed : stored;
    return isAltered ? refuseGuess(at) : stored;
  }
  const origins = isAltered ? originsOf(stored, seen, changed, at, how) : [...seen.elements.keys()];
  return listNode(
    changed.elements.map((element, i) => {
      const from = origins[i];
      if (from === undefined) return element;
      return carryOver(stored.elements[from], seen.elements[from], element, [...at, from], how) ?? element;
    }),
  );
}

/** How many of the values in `seen` stand at the same place in `stored`. */
function likeness(stored: Found, seen: ValueNode): number {
  if (!stored) return 0;
  if (seen.type !== 'M' && seen.type !== 'L') return equal(stored, seen) || isRoundedTo(stored, seen) ? 1 : 0;
  const parts: [Segment, ValueNode][] = seen.type === 'M' ? [...seen.entries] : [...seen.elements.entries()];
  return parts.reduce((sum, [segment, each]) => sum + likeness(valueAt(stored, [segment]), each), 0);
}

/** A mapping may filter or sort a list. Then an element that was seen is more like another than its counterpart. */
function standInSameOrder({ elements: stored }: ListNode, { elements: seen }: ListNode): boolean {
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
function originsOf(
  stored: ListNode,
  seen: ListNode,
  changed: ListNode,
  at: Segments,
  how: Carrying,
): Origins {
  const name = at.filter((segment) => typeof segment === 'string').at(-1);
  const origins = [...(how.follow?.(name, seen, changed) ?? changed.elements.map(() => undefined))];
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
  if ([...lost].some((i) => newTypes.has((seen.elements[i] as ValueNode).type) && hidesAt(i)))
    refuseGuess(at);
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

function refuseGuess(at: Segments): never {
  fail(
    'invalid-update',
    `tell which elements of ${named(at)} are the stored ones, which hold data that the application does not see`,
    'Alter elements in place, and add and remove them in separate calls; to replace the list and drop that data, use update()',
    at,
  );
}
