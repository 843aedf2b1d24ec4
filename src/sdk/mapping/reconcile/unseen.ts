// Finds what a codec, a hook or rounding kept from the application when it read a value.

import type { ValueNode } from '../../../model/nodes.js';
import { equal } from '../../../model/values/compare.js';
import { difference, isSetNode } from '../../../model/values/parts.js';

export const isRoundedTo = (stored: ValueNode, seen: ValueNode): boolean =>
  stored.type === 'N' &&
  seen.type === 'N' &&
  !equal(stored, seen) &&
  Number(stored.value) === Number(seen.value);

/** Whether the stored value has attributes, elements or digits that the application did not see. */
export function hasUnseenParts(stored: ValueNode, seen: ValueNode | undefined): boolean {
  if (!seen) return true;
  if (stored.type === 'M' && seen.type === 'M') {
    return [...stored.entries].some(([name, each]) => hasUnseenParts(each, seen.entries.get(name)));
  }
  if (stored.type === 'L' && seen.type === 'L') {
    return stored.elements.some((each, i) => hasUnseenParts(each, seen.elements[i]));
  }
  if (isSetNode(stored) && seen.type === stored.type) return difference(stored, seen) !== undefined;
  return isRoundedTo(stored, seen);
}
