import type { ValueNode } from '../nodes.js';
import type { Segments } from '../segments.js';
import { numberValueLike } from './decimal.js';
import {
  binaryNode,
  booleanNode,
  listNode,
  mapNode,
  nullNode,
  numberNode,
  setNode,
  stringNode,
} from './make.js';
import { type Form, Walk } from './walk.js';

const NODES: Form<ValueNode, Map<string, ValueNode>> = {
  string: stringNode,
  number: (value, size) => numberNode(typeof value === 'object' ? numberValueLike(value) : value, size),
  binary: binaryNode,
  boolean: booleanNode,
  null: nullNode,
  set: setNode,
  list: listNode,
  noEntries: () => new Map(),
  addEntry: (entries, name, value) => entries.set(name, value),
  map: mapNode,
};

/** Checks a JavaScript value, and copies it into a node. `at` is the attribute that errors name. */
export function capture(input: unknown, at: Segments): ValueNode {
  // The commonest value has nothing to check.
  return typeof input === 'string' ? stringNode(input) : new Walk(NODES, at).value(input);
}
