// Reading and assembling values that are already captured.
import { CONTAINER_BYTES } from '../model/limits.js';
import { type ListNode, type MapNode, makeNode, type SetNode, type ValueNode } from '../model/nodes.js';
import type { Segments } from '../model/segments.js';
import { utf8Length } from '../model/utf8.js';
import { identity } from '../model/value.js';

export function valueAt(root: ValueNode | undefined, segments: Segments): ValueNode | undefined {
  let value = root;
  for (const segment of segments) {
    if (typeof segment === 'string') value = value?.type === 'M' ? value.data.get(segment) : undefined;
    else value = value?.type === 'L' ? value.data[segment] : undefined;
  }
  return value;
}

function container<Made>(
  type: 'L' | 'M',
  data: ValueNode['data'],
  children: Iterable<ValueNode>,
  keyBytes: number,
): Made {
  let size = CONTAINER_BYTES + keyBytes;
  let depth = 0;
  for (const child of children) {
    size += 1 + child.size;
    depth = Math.max(depth, child.depth);
  }
  return makeNode('value', data, type, size, depth + 1);
}

export function listNode(elements: readonly ValueNode[]): ListNode {
  return container('L', elements, elements, 0);
}

export function mapNode(entries: ReadonlyMap<string, ValueNode>): MapNode {
  let keyBytes = 0;
  for (const key of entries.keys()) keyBytes += utf8Length(key);
  return container('M', entries, entries.values(), keyBytes);
}

function setNode({ type }: SetNode, members: readonly ValueNode[]): SetNode | undefined {
  const size = members.reduce((sum, member) => sum + member.size, 0);
  return members.length ? makeNode('value', members, type, size) : undefined;
}

/** `undefined` when no member is left. */
export function difference(set: SetNode, removed: SetNode): SetNode | undefined {
  const gone = new Set(removed.data.map(identity));
  return setNode(
    set,
    set.data.filter((member) => !gone.has(identity(member))),
  );
}

export function union(set: SetNode, added: SetNode): SetNode {
  return setNode(set, [...set.data, ...(difference(added, set)?.data ?? [])]) as SetNode;
}
