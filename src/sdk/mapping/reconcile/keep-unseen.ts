// Applies the application's change to a stored value, and keeps the parts that the application never saw.
//
// Each function takes three values. `stored` is what DynamoDB holds. `seen` is what the application read, encoded
// again, so it may lack attributes or have rounded digits. `changed` is what the application made of `seen`.

import type { ListNode, MapNode, SetNode, ValueNode } from '../../../model/nodes.js';
import type { Segments } from '../../../model/segments.js';
import { equal, identity } from '../../../model/values/compare.js';
import { listNode, mapNode, setNode } from '../../../model/values/make.js';
import { difference, isSetNode, union } from '../../../model/values/parts.js';
import type { TrackElements } from './list-moves.js';
import { areInSameOrder } from './list-order.js';
import { originsOf, refuseGuess } from './list-origins.js';
import { hasUnseenParts, isRoundedTo } from './unseen.js';

type MaybeValue = ValueNode | undefined;

export interface MergeOptions {
  /**
   * Whether an unchanged value is stored in the mapping's current format too, which upgrades an item in an old
   * format.
   */
  readonly rewrites: boolean;
  readonly trackElements?: TrackElements | undefined;
}

export function mergeChange(
  stored: MaybeValue,
  seen: MaybeValue,
  changed: MaybeValue,
  at: Segments,
  how: MergeOptions,
): MaybeValue {
  if (!changed) return seen ? undefined : stored;
  if (stored?.type === 'M' && changed.type === 'M') {
    return mergeMapChange(stored, seen?.type === 'M' ? seen : mapNode(), changed, at, how);
  }
  if (stored?.type === 'L' && seen?.type === 'L' && changed.type === 'L') {
    return mergeListChange(stored, seen, changed, at, how);
  }
  if (
    isSetNode(stored) &&
    seen?.type === stored.type &&
    changed.type === stored.type &&
    hasUnseenParts(stored, seen)
  ) {
    return mergeSetChange(stored, seen, changed, how);
  }
  const keeps = stored && equal(seen, changed) && (!how.rewrites || isRoundedTo(stored, changed));
  return keeps ? stored : changed;
}

export function mergeMapChange(
  stored: MapNode,
  seen: MapNode,
  changed: MapNode,
  at: Segments,
  how: MergeOptions,
): MapNode {
  const entries = new Map(stored.entries);
  for (const name of new Set([...seen.entries.keys(), ...changed.entries.keys()])) {
    const [old, read, wanted] = [stored, seen, changed].map((map) => map.entries.get(name));
    const value = mergeChange(old, read, wanted, [...at, name], how);
    if (value) entries.set(name, value);
    else entries.delete(name);
  }
  return mapNode(entries);
}

function mergeSetChange(
  stored: SetNode,
  seen: SetNode,
  changed: SetNode,
  { rewrites }: MergeOptions,
): MaybeValue {
  const rounded = (member: ValueNode): unknown =>
    member.type === 'N' ? Number(member.value) : identity(member);
  const read = new Set(seen.members.map(rounded));
  const wanted = new Set(changed.members.map(rounded));
  const [removed, added] = [difference(seen, changed), difference(changed, seen)];
  const gone = new Set(removed?.members.map(identity));
  const members = stored.members.filter((member) => {
    // A member that the codec filtered out stays. But if an upgrade saw as many members as are stored, as with `A` read
    // as `a`, this one was seen in its new format, and goes.
    if (!read.has(rounded(member))) return !rewrites || stored.members.length > seen.members.length;
    return wanted.has(rounded(member)) && !gone.has(identity(member));
  });
  const held = new Set(members.map(rounded));
  const upgradedMembers = rewrites ? changed.members.filter((member) => !held.has(rounded(member))) : [];
  const left = [added?.members ?? [], upgradedMembers].reduce(
    (set, more) => union(set, setNode(set.type, more)),
    setNode(stored.type, members),
  );
  return left.members.length ? left : undefined;
}

function mergeListChange(
  stored: ListNode,
  seen: ListNode,
  changed: ListNode,
  at: Segments,
  how: MergeOptions,
): ListNode {
  const isAltered = !equal(seen, changed);
  if (equal(stored, seen)) return changed;
  if (!areInSameOrder(stored, seen)) {
    if (!hasUnseenParts(stored, seen)) return isAltered || how.rewrites ? changed : stored;
    return isAltered ? refuseGuess(at) : stored;
  }
  const origins = isAltered
    ? originsOf(stored, seen, changed, at, how.trackElements)
    : [...seen.elements.keys()];
  return listNode(
    changed.elements.map((element, i) => {
      const from = origins[i];
      if (from === undefined) return element;
      return mergeChange(stored.elements[from], seen.elements[from], element, [...at, from], how) ?? element;
    }),
  );
}
