// Items in the low-level client's form.
import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { convertToAttr, convertToNative, NumberValueImpl } from '@aws-sdk/util-dynamodb';
import type { MapNode } from '../model/nodes.js';
import { exactNumber } from '../model/values/arithmetic.js';
import { toPlain } from '../model/values/plain.js';
import type { Item } from './extension.js';

export type WireItem = Record<string, AttributeValue>;

export const toWire = (item: MapNode): WireItem => convertToAttr(toPlain(item)).M as WireItem;

function wrapNumbers(text: string): number | bigint | NumberValueImpl {
  const exact = exactNumber(text);
  return typeof exact === 'string' ? NumberValueImpl.from(exact) : exact;
}

/** Loses no digit, unlike the SDK's default. */
export function fromWire(item: WireItem): Item {
  // The SDK's deserializer leaves a top-level attribute named __proto__ without its value.
  const attributes = Object.entries(item).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    attributes.map(([name, value]) => [name, convertToNative(value, { wrapNumbers })]),
  );
}
