// The parts of value nodes: what lies at a path, and the members of sets.
import type { SetNode, ValueNode } from '../nodes.js';
import type { Segments } from '../segments.js';
import { isSetType } from '../types.js';
import { identity } from './compare.js';
import { setNode } from './make.js';

export function valueAt(root: ValueNode | undefined, segments: Segments): ValueNode | undefined {
  let value = root;
  for (const segment of segments) {
    if (typeof segment === 'string') value = value?.type === 'M' ? value.entries.get(segment) : undefined;
    else value = value?.type === 'L' ? value.elements[segment] : undefined;
  }
  return value;
}

export const isSetNode = (node: ValueNode | undefined): node is SetNode => isSetType(node?.type);

/** `undefined` when no member is left. */
export function difference(set: SetNode, removed: SetNode): SetNode | undefined {
  const gone = new Set(removed.members.map(identity));
  const left = set.members.filter((member) => !gone.has(identity(member)));
  return left.length ? setNode(set.type, left) : undefined;
}

export function union(set: SetNode, added: SetNode): SetNode {
  return setNode(set.type, [...set.members, ...(difference(added, set)?.members ?? [])]);
}
