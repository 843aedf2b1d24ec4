// Questions about a node and all that it holds.
import type { ActionNode, ConditionNode, Node, ValueNode } from './nodes.js';
import { type ItemPath, isSamePath, overlaps, type Segments } from './segments.js';

/** From left to right. A path or a value has none. */
export function childrenOf(node: Node): Node[] {
  switch (node.kind) {
    case 'path':
    case 'value':
      return [];
    case 'size':
      return [node.subject];
    case 'if_not_exists':
      return [node.path, node.fallback];
    case 'BETWEEN':
      return [node.subject, node.low, node.high];
    case 'IN':
      return [node.subject, ...node.candidates];
    case 'attribute_exists':
    case 'attribute_not_exists':
      return [node.path];
    case 'NOT':
    case 'parentheses':
      return [node.condition];
    case 'REMOVE':
      return [node.target];
    case 'SET':
    case 'ADD':
    case 'DELETE':
      return [node.target, node.source];
    default:
      return [node.left, node.right];
  }
}

/** Every path in a node, from left to right. */
export function pathsIn(node: Node, found: ItemPath[] = []): ItemPath[] {
  if (node.kind === 'path') found.push(node.segments);
  else for (const child of childrenOf(node)) pathsIn(child, found);
  return found;
}

/** The attribute that a node is about: its first path, or none. */
export const subjectOf = (node: Node): Segments =>
  node.kind === 'path' ? node.segments : (pathsIn(node)[0] ?? []);

/** The conditions that are joined by AND, which must all hold. */
export function conjuncts(condition: ConditionNode, found: ConditionNode[] = []): ConditionNode[] {
  if (condition.kind === 'parentheses') conjuncts(condition.condition, found);
  else if (condition.kind === 'AND') {
    for (const side of [condition.left, condition.right]) conjuncts(side, found);
  } else found.push(condition);
  return found;
}

export const targetOf = (action: ActionNode): ItemPath => action.target.segments;

/** The value that an action writes, if it does not depend on the stored item. */
export const constantOf = (action: ActionNode): ValueNode | undefined =>
  action.kind === 'SET' && action.source.kind === 'value' ? action.source : undefined;

/** The value of `SET a = if_not_exists(a, value)`. */
export function fallbackOf({ target, source }: ActionNode): ValueNode | undefined {
  const isOwn = source?.kind === 'if_not_exists' && isSamePath(source.path.segments, target.segments);
  return isOwn && source.fallback.kind === 'value' ? source.fallback : undefined;
}

export const onlyRemove = (actions: readonly ActionNode[]): boolean =>
  actions.every(({ kind }) => kind === 'REMOVE');

/** Whether an action writes at, inside or over `path`. */
export const reaches = (action: ActionNode, path: Segments): boolean => overlaps(targetOf(action), path);
