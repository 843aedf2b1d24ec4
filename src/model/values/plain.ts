import type { ValueNode } from '../nodes.js';
import { numberValueLike } from './decimal.js';

/** A fresh JavaScript value, in a form that the SDK marshals with its default options. */
export function toPlain(node: ValueNode): unknown {
  switch (node.type) {
    case 'S':
    case 'BOOL':
    case 'NULL':
      return node.value;
    case 'N':
      return typeof node.value === 'object' ? numberValueLike(node.value) : node.value;
    case 'B':
      return node.value.slice();
    case 'L':
      return node.elements.map(toPlain);
    case 'M': {
      const entries = [...node.entries].map(([name, child]) => [name, toPlain(child)] as const);
      // The SDK tells a map by its `constructor` property, which an entry of that name would hide.
      return node.entries.has('constructor') ? new Map(entries) : Object.fromEntries(entries);
    }
    case 'NS': {
      // The SDK marshals a set by its first member, and refuses big numbers after a `number`.
      const members = node.members.map(toPlain);
      const big = members.filter((member) => typeof member !== 'number');
      return new Set([...big, ...members]);
    }
    default:
      return new Set(node.members.map(toPlain));
  }
}
