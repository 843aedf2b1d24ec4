import { setAction } from '../model/grammar/actions.js';
import { fallbackNode, sumNode } from '../model/grammar/functions.js';
import type { ActionNode, FallbackNode, OperandNode, PathNode } from '../model/nodes.js';
import { fromSegments } from '../model/path.js';
import { isSamePath } from '../model/segments.js';
import { constantOf, reaches, subjectOf, targetOf } from '../model/tree.js';
import { capture } from '../model/values/capture.js';
import { valueAt } from '../model/values/parts.js';
import { cannotFold, type Pending, storedPath } from './pending.js';
import { simplifyJoin, simplifySum } from './simplify.js';

/**
 * Rewrites an action on the changed item as one on the stored item. Every right-hand side and index of an update refers
 * to the stored item, so the values that pending actions wrote have to be put in.
 */
export function rebase(action: ActionNode, pending: Pending): ActionNode {
  const target = fromSegments(storedPath(pending, targetOf(action)));
  return action.kind === 'SET'
    ? setAction(target, rebaseOperand(action.source, pending))
    : { ...action, target };
}

function rebaseOperand(node: OperandNode, pending: Pending): OperandNode {
  if (node.kind === 'value' || node.kind === 'size') return node;
  if (node.kind === 'path') return read(node, pending).now ?? cannotFold(node.segments);
  if (node.kind === 'if_not_exists') return rebaseFallback(node, pending);
  const left = rebaseOperand(node.left, pending);
  const right = rebaseOperand(node.right, pending);
  const simple =
    node.kind === 'list_append' ? simplifyJoin(left, right) : simplifySum(left, node.kind, right);
  return simple ?? cannotFold(subjectOf(node));
}

function rebaseFallback(node: FallbackNode, pending: Pending): OperandNode {
  const { now, written } = read(node.path, pending);
  if (written && now) return now;
  const fallback = rebaseOperand(node.fallback, pending);
  if (now?.kind !== 'path') return fallback;
  const allowed =
    fallback.kind === 'path'
      ? !isSamePath(fallback.segments, now.segments)
      : fallback.kind === 'value' || fallback.kind === 'if_not_exists';
  return allowed ? fallbackNode(now, fallback) : cannotFold(subjectOf(node));
}

/** What a path holds once the pending actions are applied, and whether one of them wrote it. */
function read(path: PathNode, pending: Pending): { now: OperandNode | undefined; written: boolean } {
  const at = storedPath(pending, path.segments);
  const writer = pending.actions.find((action) => reaches(action, at));
  if (!writer) return { now: fromSegments(at), written: false };
  const depth = targetOf(writer).length;
  const constant = constantOf(writer);
  if (depth <= at.length && (constant || writer.kind === 'REMOVE')) {
    return { now: valueAt(constant, at.slice(depth)), written: true };
  }
  return { now: (depth === at.length && resultOf(writer)) || cannotFold(path.segments), written: true };
}

/** An action's result as an operand, where the grammar has one for it. */
export function resultOf(action: ActionNode): OperandNode | undefined {
  if (action.kind === 'SET') return action.source;
  if (action.kind !== 'ADD' || action.source.type !== 'N') return undefined;
  return sumNode(fallbackNode(action.target, capture(0, [])), '+', action.source);
}
