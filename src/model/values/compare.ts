// Equality and order, as DynamoDB has them.
import type { ValueNode } from '../nodes.js';
import { type NumberData, numberKey, toScaled } from './decimal.js';

/** A value as it reads in a log. Maps and sets are sorted, since their order means nothing. */
export function valueText(node: ValueNode, spellNumber: (data: NumberData) => unknown = String): string {
  const text = (child: ValueNode): string => valueText(child, spellNumber);
  switch (node.type) {
    case 'S':
    case 'BOOL':
    case 'NULL':
      return JSON.stringify(node.value);
    case 'N':
      return `${spellNumber(node.value)}`;
    case 'B':
      return `bytes(${node.value})`;
    case 'L':
      return `[${node.elements.map(text).join(', ')}]`;
    case 'M': {
      const entries = [...node.entries].map(([name, child]) => `${JSON.stringify(name)}: ${text(child)}`);
      return `{${entries.sort().join(', ')}}`;
    }
    default:
      return `<<${node.members.map(text).sort().join(', ')}>>`;
  }
}

/** Text that two values share exactly when DynamoDB holds them equal. */
export const identity = (node: ValueNode): string => valueText(node, numberKey);

/** Something missing equals nothing, not even something else that is missing. */
export function equal(a: ValueNode | undefined, b: ValueNode | undefined): boolean {
  if (!a || !b || a.type !== b.type || a.size !== b.size) return false;
  if (a === b) return true;
  if (a.type === 'S' && b.type === 'S') return a.value === b.value;
  if (a.type === 'N' && b.type === 'N') return a.value === b.value || !compareNumbers(a.value, b.value);
  // The sizes are equal, so if all parts of `a` are in `b`, then `b` has no others.
  if (a.type === 'L' && b.type === 'L') return a.elements.every((each, i) => equal(each, b.elements[i]));
  if (a.type === 'M' && b.type === 'M') {
    return [...a.entries].every(([name, each]) => equal(each, b.entries.get(name)));
  }
  return identity(a) === identity(b);
}

export const isNullOrMissing = (value: ValueNode | undefined): boolean => !value || value.type === 'NULL';

export const isSameOrAbsent = (a: ValueNode | undefined, b: ValueNode | undefined): boolean =>
  a === b || equal(a, b);

/** Negative, zero or positive as DynamoDB orders two strings, numbers or binaries. NaN for anything else. */
export function compare(a: ValueNode | undefined, b: ValueNode | undefined): number {
  if (a?.type === 'N' && b?.type === 'N') return compareNumbers(a.value, b.value);
  if (a?.type === 'S' && b?.type === 'S') {
    const i = firstDifference(a.value, b.value);
    // Code points order as UTF-8 bytes do; JavaScript's own code units do not.
    return (a.value.codePointAt(i) ?? -1) - (b.value.codePointAt(i) ?? -1);
  }
  if (a?.type === 'B' && b?.type === 'B') {
    const i = firstDifference(a.value, b.value);
    return (a.value[i] ?? -1) - (b.value[i] ?? -1);
  }
  return Number.NaN;
}

function compareNumbers(a: NumberData, b: NumberData): number {
  if (typeof a === 'bigint' && typeof b === 'bigint') return Number(a - b);
  const rounded = Number(a) - Number(b);
  // Rounding never reverses an order, so only a tie needs the exact numbers.
  return rounded === 0 ? Number(toScaled(a) - toScaled(b)) : rounded;
}

function firstDifference(a: ArrayLike<unknown>, b: ArrayLike<unknown>): number {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return i;
}
