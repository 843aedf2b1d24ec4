// Converts values to the low-level client's form.
import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { setOwn } from '../../../model/javascript.js';
import type { MapNode, ValueNode } from '../../../model/nodes.js';
import type { Segments } from '../../../model/segments.js';
import { sizeAsItem } from '../../../model/values/item.js';
import { type Form, Walk } from '../../../model/values/walk.js';

export type WireItem = Record<string, AttributeValue>;

const WIRE: Form<AttributeValue, WireItem> = {
  string: (S) => ({ S }),
  number: (value) => ({ N: `${value}` }),
  binary: (B) => ({ B }),
  boolean: (BOOL) => ({ BOOL }),
  null: () => ({ NULL: true }),
  set(type, members) {
    if (type === 'SS') return { SS: members.map(({ S }) => S as string) };
    if (type === 'NS') return { NS: members.map(({ N }) => N as string) };
    return { BS: members.map(({ B }) => B as Uint8Array) };
  },
  list: (L) => ({ L }),
  noEntries: () => ({}),
  addEntry: setOwn,
  map: (M) => ({ M }),
};

/** Checks and converts a JavaScript value in one pass. */
export const valueToWire = (input: unknown, at: Segments): AttributeValue => new Walk(WIRE, at).value(input);

/** Checks and converts a plain item in one pass. `size` is what DynamoDB counts for it. */
export function itemToWire(attributes: Record<string, unknown>): { item: WireItem; size: number } {
  const walk = new Walk(WIRE, []);
  const item = walk.value(attributes).M as WireItem;
  return { item, size: sizeAsItem(walk.size, Object.keys(item).length) };
}

export function nodeToWire(node: ValueNode): AttributeValue {
  switch (node.type) {
    case 'S':
      return { S: node.value };
    case 'N':
      return { N: `${node.value}` };
    case 'B':
      return { B: node.value.slice() };
    case 'BOOL':
      return { BOOL: node.value };
    case 'NULL':
      return { NULL: true };
    case 'L':
      return { L: node.elements.map(nodeToWire) };
    case 'M':
      return { M: mapToWire(node) };
    default:
      return WIRE.set(node.type, node.members.map(nodeToWire));
  }
}

export function mapToWire({ entries }: MapNode): WireItem {
  const item: WireItem = {};
  for (const [name, value] of entries) setOwn(item, name, nodeToWire(value));
  return item;
}
