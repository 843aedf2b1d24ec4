// The functions that make the nodes of values, from parts that have been checked.
import { CONTAINER_BYTES, ELEMENT_BYTES } from '../limits.js';
import type { BinaryNode, ListNode, MapNode, NumberNode, SetNode, StringNode, ValueNode } from '../nodes.js';
import type { SetType } from '../types.js';
import type { NumberData } from './decimal.js';
import { utf8Length } from './utf8.js';

export function stringNode(value: string, size = utf8Length(value)): StringNode {
  return { kind: 'value', type: 'S', size, depth: 0, value };
}

export function numberNode(value: NumberData, size: number): NumberNode {
  return { kind: 'value', type: 'N', size, depth: 0, value };
}

export function binaryNode(value: Uint8Array): BinaryNode {
  return { kind: 'value', type: 'B', size: value.length, depth: 0, value };
}

export function booleanNode(value: boolean): ValueNode {
  return { kind: 'value', type: 'BOOL', size: 1, depth: 0, value };
}

export function nullNode(): ValueNode {
  return { kind: 'value', type: 'NULL', size: 1, depth: 0, value: null };
}

export function setNode(type: SetType, members: readonly ValueNode[]): SetNode {
  let size = 0;
  for (const member of members) size += member.size;
  return { kind: 'value', type, size, depth: 0, members };
}

export function listNode(elements: readonly ValueNode[]): ListNode {
  let size = CONTAINER_BYTES;
  let deepest = 0;
  for (const element of elements) {
    size += ELEMENT_BYTES + element.size;
    deepest = Math.max(deepest, element.depth);
  }
  return { kind: 'value', type: 'L', size, depth: deepest + 1, elements };
}

export function mapNode(entries: ReadonlyMap<string, ValueNode> = new Map()): MapNode {
  let size = CONTAINER_BYTES;
  let deepest = 0;
  for (const [name, value] of entries) {
    size += ELEMENT_BYTES + utf8Length(name) + value.size;
    deepest = Math.max(deepest, value.depth);
  }
  return { kind: 'value', type: 'M', size, depth: deepest + 1, entries };
}
