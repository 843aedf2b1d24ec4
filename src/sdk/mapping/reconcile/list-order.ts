// Tells whether a mapping has kept the order of a list, by the scalars that each element shares with the stored ones.

import type { ListNode, ValueNode } from '../../../model/nodes.js';
import { identity } from '../../../model/values/compare.js';
import { distinctBy } from '../../support/distinct.js';

/**
 * A string for each scalar in a value, with its path. Numbers are rounded, since the application may have rounded them.
 */
function scalarsOf(value: ValueNode, path = ''): string[] {
  if (value.type === 'M')
    return [...value.entries].flatMap(([name, each]) => scalarsOf(each, path + JSON.stringify(name)));
  if (value.type === 'L') return value.elements.flatMap((each, i) => scalarsOf(each, `${path}[${i}]`));
  return [`${path}=${value.type === 'N' ? Number(value.value) : identity(value)}`];
}

/**
 * Whether each element that was seen belongs to the stored element at its index. If a mapping has filtered or sorted
 * the list, some element matches another stored element better.
 */
export function areInSameOrder(storedList: ListNode, seenList: ListNode): boolean {
  if (storedList.elements.length !== seenList.elements.length) return false;
  const stored = storedList.elements.map((element) => new Set(scalarsOf(element)));
  const seen = seenList.elements.map((element) => scalarsOf(element));
  const matches = (scalars: readonly string[], at: number): number =>
    scalars.filter((each) => stored[at]?.has(each)).length;
  const ownMatches = seen.map(matches);

  const holders = new Map<string, number[]>();
  for (const [at, scalars] of stored.entries()) {
    for (const scalar of scalars) {
      if (!holders.get(scalar)?.push(at)) holders.set(scalar, [at]);
    }
  }

  function hasBetterMatch(scalars: readonly string[], own: number): boolean {
    // Say that the element at the same index lacks 2 of these scalars. A better match lacks at most 1, so it holds one
    // of any 2 of them. Only the holders of the 2 rarest need a look.
    const rarest = scalars.map((each) => holders.get(each) ?? []).sort((a, b) => a.length - b.length);
    return rarest
      .slice(0, scalars.length - own)
      .flat()
      .some((at) => {
        const rival = matches(scalars, at);
        return rival > own && rival >= (ownMatches[at] ?? 0);
      });
  }

  // Equal elements are checked once.
  const distinct = distinctBy([...seen.keys()], (at) => `${ownMatches[at]} ${seen[at]}`);
  return !distinct.some((at) => hasBetterMatch(seen[at] ?? [], ownMatches[at] ?? 0));
}
