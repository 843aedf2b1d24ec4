// The bytes of an item in a request's JSON, which can be many times those that DynamoDB counts for it.
import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { utf8Length } from '../../../model/values/utf8.js';
import type { WireItem } from './to-wire.js';

/** At worst, a number of two bytes is sent as 130 digits. */
const MOST_SENT_PER_BYTE = 70;
/** Even at that rate, a full batch of items of this size fits in a request. */
const SMALL_ITEM_BYTES = 8000;
/** What surrounds one value: `{"BOOL":false},` is the longest. */
const WRAPPER_BYTES = 15;

const sum = <Part>(parts: readonly Part[], sizeOf: (part: Part) => number): number =>
  parts.reduce((total, part) => total + sizeOf(part), 0);

/** With its quotes and its comma. */
const scalarBytes = (value: string | Uint8Array): number =>
  typeof value === 'string' ? utf8Length(JSON.stringify(value)) + 1 : Math.ceil(value.length / 3) * 4 + 3;

function contentBytes(value: AttributeValue): number {
  if (value.M) return itemBytes(value.M);
  if (value.L) return sum(value.L, (element) => WRAPPER_BYTES + contentBytes(element));
  const members = value.SS ?? value.NS ?? value.BS;
  if (members) return sum<string | Uint8Array>(members, scalarBytes);
  const scalar = value.S ?? value.N ?? value.B;
  return scalar === undefined ? 0 : scalarBytes(scalar);
}

const itemBytes = (item: WireItem): number =>
  sum(Object.entries(item), ([name, value]) => scalarBytes(name) + WRAPPER_BYTES + contentBytes(value));

/** An upper bound of an item's bytes in JSON. `size` is DynamoDB's count, from which a small item is estimated. */
export const sentSize = (item: WireItem, size: number): number =>
  size <= SMALL_ITEM_BYTES ? size * MOST_SENT_PER_BYTE : itemBytes(item);
