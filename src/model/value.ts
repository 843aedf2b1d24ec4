import { type NumberData, numberKey, toScaled } from './decimal.js';
import type { AttributeType, SetNode, ValueNode } from './nodes.js';

/** The types that have an order, and that keys and set members have. */
export const SCALAR_TYPES: readonly (AttributeType | undefined)[] = ['S', 'N', 'B'];

export const isSet = (node: { type: AttributeType | undefined }): node is SetNode => node.type?.[1] === 'S';

/** A value as it reads in a log. `number` spells its numbers. */
export const valueText = (
  { type, data }: ValueNode,
  number: (data: NumberData) => unknown = String,
): string =>
  type === 'N'
    ? `${number(data)}`
    : type === 'B'
      ? `bytes(${data})`
      : type === 'M'
        ? `{${[...data]
            .map(([key, child]) => `${JSON.stringify(key)}: ${valueText(child, number)}`)
            .sort()
            .join(', ')}}`
        : type === 'L'
          ? `[${data.map((child) => valueText(child, number)).join(', ')}]`
          : Array.isArray(data)
            ? `<<${data
                .map((child) => valueText(child, number))
                .sort()
                .join(', ')}>>`
            : JSON.stringify(data);

/** Text that two values share exactly when DynamoDB holds them equal. */
export const identity = (value: ValueNode): string => valueText(value, numberKey);

/** Negative, zero or positive as DynamoDB orders the two, and NaN where it has no order for them. */
export function compare(a: ValueNode, b: ValueNode): number {
  if (a.type !== b.type || !SCALAR_TYPES.includes(a.type)) return Number.NaN;
  // Rounding never reverses an order, so only a tie needs the exact numbers.
  if (a.type === 'N')
    return Number(a.data) - Number(b.data) || Number(toScaled(a.data) - toScaled(b.data as NumberData));
  const left = a.data as string | Uint8Array;
  const right = b.data as string | Uint8Array;
  let i = 0;
  while (i < left.length && left[i] === right[i]) i++;
  // Code points order as UTF-8 bytes do; JavaScript's own code units do not.
  const unit = (data: string | Uint8Array): number =>
    (typeof data === 'string' ? data.codePointAt(i) : data[i]) ?? -1;
  return unit(left) - unit(right);
}
