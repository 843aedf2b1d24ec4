// Values on their way from the low-level client.
import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { NumberValueImpl } from '@aws-sdk/util-dynamodb';
import { fail } from '../../model/fail.js';
import { setOwn } from '../../model/javascript.js';
import type { MapNode } from '../../model/nodes.js';
import { exactNumber } from '../../model/values/arithmetic.js';
import type { Numeric } from '../../model/values/decimal.js';
import { captureItem } from '../../model/values/item.js';
import type { WireItem } from './to-wire.js';

/** What becomes of a fraction that a `number` cannot hold: a `NumberValue`, or the nearest `number`. */
export type Numbers = 'exact' | 'rounded';

/** A `number` holds every decimal of this many digits. */
const SAFE_DIGITS = 15;

function readNumber(text: string, numbers: Numbers): Numeric {
  const number = Number(text);
  if (text.length <= SAFE_DIGITS && Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  const exact = exactNumber(text);
  if (typeof exact !== 'string') return exact;
  return numbers === 'rounded' ? number : NumberValueImpl.from(exact);
}

function readValue(value: AttributeValue, numbers: Numbers): unknown {
  if (value.S !== undefined) return value.S;
  if (value.N !== undefined) return readNumber(value.N, numbers);
  if (value.M !== undefined) return fromWire(value.M, numbers);
  if (value.L !== undefined) return value.L.map((element) => readValue(element, numbers));
  if (value.BOOL !== undefined) return value.BOOL;
  if (value.NULL !== undefined) return null;
  if (value.SS !== undefined) return new Set(value.SS);
  if (value.NS !== undefined) return new Set(value.NS.map((text) => readNumber(text, numbers)));
  if (value.B !== undefined) return readBinary(value.B);
  if (value.BS !== undefined) return new Set(value.BS.map(readBinary));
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

/** A stored item with all its digits, for evaluating expressions on. */
export const wireToNode = (item: WireItem): MapNode => captureItem(fromWire(item, 'exact'));
