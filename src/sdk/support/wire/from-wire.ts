// Values on their way from the low-level client.
import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { NumberValueImpl } from '@aws-sdk/util-dynamodb';
import { fail } from '../../../model/fail.js';
import { getOwn, pick, setOwn } from '../../../model/javascript.js';
import type { MapNode, ValueNode } from '../../../model/nodes.js';
import { exactNumber } from '../../../model/values/arithmetic.js';
import { capture } from '../../../model/values/capture.js';
import type { Numeric } from '../../../model/values/decimal.js';
import { captureItem, type Reader } from '../../../model/values/item.js';
import { valueAt } from '../../../model/values/parts.js';
import { nodeToWire, type WireItem } from './to-wire.js';

/** What becomes of a fraction that a `number` cannot hold: a `NumberValue`, or the nearest `number`. */
export type Numbers = 'exact' | 'rounded';

/** A `number` holds every decimal of this many digits. */
const SAFE_DIGITS = 15;

export const mayBeRounded = (value: AttributeValue | undefined): boolean =>
  (value?.N?.length ?? 0) > SAFE_DIGITS;

/** Whether a string or a number is the stored value, letter for letter. */
export const isSameScalar = (value: unknown, stored: AttributeValue | undefined): boolean =>
  typeof value === 'number' ? `${value}` === stored?.N : typeof value === 'string' && value === stored?.S;

function readNumber(text: string, numbers: Numbers): Numeric {
  const number = Number(text);
  if (text.length <= SAFE_DIGITS && Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  const exact = exactNumber(text);
  if (typeof exact !== 'string') return exact;
  return numbers === 'rounded' ? number : NumberValueImpl.from(exact);
}

export function readValue(value: AttributeValue, numbers: Numbers): unknown {
  // A value has one field, and asking for its name is much faster than trying all ten.
  for (const type in value) {
    const content = value[type as keyof AttributeValue];
    if (content === undefined) continue;
    switch (type) {
      case 'S':
      case 'BOOL':
        return content;
      case 'N':
        return readNumber(content as string, numbers);
      case 'B':
        return readBinary(content as Uint8Array);
      case 'NULL':
        return null;
      case 'M':
        return fromWire(content as WireItem, numbers);
      case 'L':
        return (content as AttributeValue[]).map((element) => readValue(element, numbers));
      case 'SS':
        return new Set(content as string[]);
      case 'NS':
        return new Set((content as string[]).map((text) => readNumber(text, numbers)));
      case 'BS':
        return new Set((content as Uint8Array[]).map(readBinary));
    }
  }
  return fail(
    'invalid-item',
    "read an item that is not in DynamoDB's form",
    "If a mock gave it, marshall it: tables send low-level commands, which answer with values such as { S: 'x' }",
  );
}

/** The SDK gives bytes, and Lambda gives a stream's binaries in base64. */
const readBinary = (value: Uint8Array | string): Uint8Array =>
  typeof value === 'string' ? fromBase64(value) : value;

export const fromBase64 = (text: string): Uint8Array =>
  Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

export function fromWire(item: WireItem, numbers: Numbers): Record<string, unknown> {
  const object: Record<string, unknown> = {};
  for (const name of Object.keys(item)) {
    const value = item[name];
    // The SDK's deserializer leaves a top-level attribute named __proto__ without its value.
    if (value !== undefined) setOwn(object, name, readValue(value, numbers));
  }
  return object;
}

/** Reads just these attributes, such as those of a key. */
export const pickFromWire = (
  item: WireItem,
  names: readonly string[],
  numbers: Numbers,
): Record<string, unknown> => fromWire(pick(item, names), numbers);

/** A stored item with all its digits, for evaluating expressions on. */
export const wireToNode = (item: WireItem): MapNode => captureItem(fromWire(item, 'exact'));

/** A value as a read gives it. */
export const nodeToPlain = (node: ValueNode, numbers: Numbers): unknown =>
  readValue(nodeToWire(node), numbers);

/** Reads paths of a stored item with all their digits, and converts only the attributes that it is asked about. */
export const wireReader =
  (item: WireItem | undefined): Reader =>
  ([name, ...inside]) => {
    const value = item && getOwn(item, name);
    return value && valueAt(capture(readValue(value, 'exact'), [name]), inside);
  };

/** The same, for top-level attributes. */
export const storedAttribute =
  (item: WireItem | undefined) =>
  (name: string): ValueNode | undefined =>
    wireReader(item)([name]);
