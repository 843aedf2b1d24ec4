import { type NumberData, numberKey, toScaled } from './decimal.js';
import type { AttributeType, SetNode, ValueNode } from './nodes.js';

/** The types that have an order, and that keys and set members have. */
export const SCALAR_TYPES: readonly (AttributeType | undefined)[] = ['S', 'N', 'B'];

export const isSet = (node: { type: AttributeType | undefined }): node is SetNode => node.type?.[1] === 'S';

/** A value as it reads in a log. `number` spells its numbers. */
export const valueText = (
  { type, data }: ValueNode,
  number: (data: NumberData) => unknown = String,
): string => {
  const text = (child: ValueNode): string => valueText(child, number);
  if (type === 'N') return `${number(data)}`;
  if (type === 'B') return `bytes(${data})`;
  if (type === 'M')
    return `{${[...data]
      .map(([key, child]) => `${JSON.stringify(key)}: ${text(child)}`)
      .sort()
      .join(', ')}}`;
  if (type === 'L') return `[${data.map(text).join(', ')}]`;
  return Array.isArray(data) ? `<<${data.map(text).sort().join(', ')}>>` : JSON.stringify(data);
};

/** Text that two values share exactly when DynamoDB holds them equal. It is worked out once. */
export const identity = (value: ValueNode & { identity?: string }): string =>
  (value.identity ??= valueText(value, numberKey));

/** Something missing equals nothing, not even something else that is missing. */
export const equal = (a: ValueNode | undefined, b: ValueNode | undefined): boolean =>
  !!a && a.type === b?.type && a.size === b.size && (a.data === b.data || identity(a) === identity(b));

/** Negative, zero or positive as DynamoDB orders two strings, numbers or binaries. NaN if their types differ. */
export const compare = (a: ValueNode, b: ValueNode): number => {
  if (a.type !== b.type) return Number.NaN;
  const left = a.data as string;
  const right = b.data as string;
  // Rounding never reverses an order, so only a tie needs the exact numbers.
  if (a.type === 'N') return Number(left) - Number(right) || Number(toScaled(left) - toScaled(right));
  let i = 0;
  while (i < left.length && left[i] === right[i]) i++;
  // Code points order as UTF-8 bytes do; JavaScript's own code units do not. Bytes stand for themselves.
  return Number(left.codePointAt?.(i) ?? left[i] ?? -1) - Number(right.codePointAt?.(i) ?? right[i] ?? -1);
};
