// Converts values from the low-level client's form.
import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { NumberValueImpl } from '@aws-sdk/util-dynamodb';
import { fail } from '../../../model/fail.js';
import { getOwn, pick, setOwn } from '../../../model/javascript.js';
import type { MapNode, ValueNode } from '../../../model/nodes.js';
import { exactNumber } from '../../../model/values/arithmetic.js';
import { capture } from '../../../model/values/capture.js';
import { captureItem, type Reader, type ReadNumber } from '../../../model/values/item.js';
import { valueAt } from '../../../model/values/parts.js';
import type { WireItem } from './to-wire.js';

/** A `number` holds every decimal of this many digits. */
const SAFE_DIGITS = 15;

export const mayBeRounded = (value: AttributeValue | undefined): boolean =>
  (value?.N?.length ?? 0) > SAFE_DIGITS;

/** Whether a string or a number is the stored value, letter for letter. */
export const isSameScalar = (value: unknown, stored: AttributeValue | undefined): boolean =>
  typeof value === 'number' ? `${value}` === stored?.N : typeof value === 'string' && value === stored?.S;

/** Reads a fraction that a `number` cannot hold through `inexact`. */
const numberReader =
  (inexact: ReadNumber): ReadNumber =>
  (text) => {
    const number = Number(text);
    if (text.length <= SAFE_DIGITS && Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
    const exact = exactNumber(text);
    return typeof exact === 'string' ? inexact(exact) : exact;
  };

/** The two values of a table's option `numbers`. */
export const EXACT: ReadNumber = /* @__PURE__ */ numberReader((text) => NumberValueImpl.from(text));
export const ROUNDED: ReadNumber = /* @__PURE__ */ numberReader(Number);

export function readValue(value: AttributeValue, readNumber: ReadNumber): unknown {
  // A value has one field, and asking for its name is much faster than trying all ten.
  for (const type in value) {
    if (type === 'S' && value.S !== undefined) return value.S;
    if (type === 'N' && value.N !== undefined) return readNumber(value.N);
    if (type === 'BOOL' && value.BOOL !== undefined) return value.BOOL;
    if (type === 'M' && value.M) return fromWire(value.M, readNumber);
    if (type === 'L' && value.L) return value.L.map((element) => readValue(element, readNumber));
    if (type === 'NULL' && value.NULL !== undefined) return null;
    if (type === 'B' && value.B !== undefined) return readBinary(value.B);
    if (type === 'SS' && value.SS) return new Set(value.SS);
    if (type === 'NS' && value.NS) return new Set(value.NS.map(readNumber));
    if (type === 'BS' && value.BS) return new Set(value.BS.map(readBinary));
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

export function fromWire(item: WireItem, readNumber: ReadNumber): Record<string, unknown> {
  const object: Record<string, unknown> = {};
  for (const name of Object.keys(item)) {
    const value = item[name];
    // The SDK's deserializer leaves a top-level attribute named __proto__ without its value.
    if (value !== undefined) setOwn(object, name, readValue(value, readNumber));
  }
  return object;
}

/** Reads just these attributes, such as those of a key. */
export const pickFromWire = (
  item: WireItem,
  names: readonly string[],
  readNumber: ReadNumber,
): Record<string, unknown> => fromWire(pick(item, names), readNumber);

/** A stored item with all its digits, for evaluating expressions on. */
export const wireToNode = (item: WireItem): MapNode => captureItem(fromWire(item, EXACT));

/** Reads paths of a stored item with all their digits, and converts only the attributes that it is asked about. */
export const wireReader =
  (item: WireItem | undefined): Reader =>
  ([name, ...inside]) => {
    const value = item && getOwn(item, name);
    return value && valueAt(capture(readValue(value, EXACT), [name]), inside);
  };

/** As `wireReader`, for top-level attributes. */
export const storedAttribute =
  (item: WireItem | undefined) =>
  (name: string): ValueNode | undefined =>
    wireReader(item)([name]);
