import type { ListNode, MapNode, ValueNode } from '../../model/nodes.js';
import { equal, identity } from '../../model/values/compare.js';
import { numberKey } from '../../model/values/decimal.js';
import { listNode, mapNode, setNode } from '../../model/values/make.js';

type Found = ValueNode | undefined;

/**
 * Carries a change over to the stored value. The application saw `stored` as `seen`, which may lack attributes or have
 * rounded digits, and made `changed` of that. Whatever it left alone stays as it is stored.
 */
function carryOver(stored: Found, seen: Found, changed: Found): Found {
  if (seen === changed || equal(seen, changed)) return stored;
  if (stored?.type === 'M' && seen?.type === 'M' && changed?.type === 'M') {
    return carryOverMap(stored, seen, changed);
  }
  if (stored?.type === 'L' && seen?.type === 'L' && changed?.type === 'L') {
    return carryOverList(stored, seen, changed);
  }
  if (stored?.type === 'NS' && changed?.type === 'NS') {
    const byRounded = groupBy(stored.members, (member) => rounded(member));
    const members = changed.members.flatMap((member) => byRounded.get(exact(member)) ?? member);
    return setNode(
      'NS',
      [...groupBy(members, identity).values()].map(([first]) => first as ValueNode),
    );
  }
  return changed;
}

const rounded = (node: ValueNode): unknown => (node.type === 'N' ? Number(node.value) : undefined);
const exact = (node: ValueNode): unknown => (node.type === 'N' ? numberKey(node.value) : undefined);

function groupBy<Each>(all: Iterable<Each>, keyOf: (each: Each) => unknown): Map<unknown, Each[]> {
  const groups = new Map<unknown, Each[]>();
  for (const each of all) {
    const key = keyOf(each);
    const group = groups.get(key) ?? [];
    group.push(each);
    groups.set(key, group);
  }
  return groups;
}

export function carryOverMap(stored: MapNode, seen: MapNode, changed: MapNode): MapNode {
  const entries = new Map(stored.entries);
  for (const name of new Set([...seen.entries.keys(), ...changed.entries.keys()])) {
    const value = carryOver(stored.entries.get(name), seen.entries.get(name), changed.entries.get(name));
    if (value) entries.set(name, value);
    else entries.delete(name);
  }
  return mapNode(entries);
}

/** An element is followed to wherever it moved. One that was altered is known only by keeping its place. */
function carryOverList(stored: ListNode, seen: ListNode, changed: ListNode): ListNode {
  if (stored.elements.length !== seen.elements.length || equal(stored, seen)) return changed;
  // From the back, so that `pop` takes equal elements in their order.
  const places = groupBy([...seen.elements.keys()].reverse(), (i) => identity(seen.elements[i] as ValueNode));
  const origins = changed.elements.map((element) => places.get(identity(element))?.pop());
  const moved = new Set(origins);
  return listNode(
    changed.elements.map((element, i) => {
      const from = origins[i] ?? (moved.has(i) ? undefined : i);
      return from === undefined
        ? element
        : (carryOver(stored.elements[from], seen.elements[from], element) ?? element);
    }),
  );
}
