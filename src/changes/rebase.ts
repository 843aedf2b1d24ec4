import { valueAt } from '../evaluate/values.js';
import { capture } from '../model/capture.js';
import { actionNode, functionNode } from '../model/grammar.js';
import { type ActionNode, type OperandNode, type PathNode, subjectOf } from '../model/nodes.js';
import { fromSegments } from '../model/path.js';
import { pathText } from '../model/segments.js';
import { cannotFold, constantOf, type Pending, reaches, storedPath, targetOf } from './pending.js';
import { simplifyJoin, simplifySum } from './simplify.js';

/**
 * Restates an action on the changed item as one on the stored item. Every right-hand side and index
 * of an update means the stored item, so what the pending actions wrote must be spelt out.
 */
export function rebase(action: ActionNode, pending: Pending): ActionNode {
  const source = action.data[1];
  const target = fromSegments(storedPath(pending, targetOf(action)));
  return actionNode(action.kind, target, source && restate(source, pending));
}

function restate(node: OperandNode, pending: Pending): OperandNode {
  if (node.kind === 'value') return node;
  if (node.kind === 'path') return read(node, pending).now ?? cannotFold(node.data);
  if (node.kind === 'if_not_exists') {
    const { now, written } = read(node.data[0], pending);
    if (written && now) return now;
    const fallback = restate(node.data[1], pending);
    if (!now) return fallback;
    const allowed =
      fallback.kind === 'path'
        ? pathText(fallback.data) !== pathText(subjectOf(now))
        : fallback.kind === 'value' || fallback.kind === 'if_not_exists';
    return allowed ? functionNode(node.kind, [now, fallback]) : cannotFold(subjectOf(node));
  }
  const [left, right] = node.data.map((arg) => restate(arg, pending)) as [OperandNode, OperandNode];
  const simple =
    node.kind === '+' || node.kind === '-' ? simplifySum(left, node.kind, right) : simplifyJoin(left, right);
  return simple ?? cannotFold(subjectOf(node));
}

/** What a path holds once the pending actions are applied, and whether one of them wrote it. */
function read(path: PathNode, pending: Pending): { now: OperandNode | undefined; written: boolean } {
  const at = storedPath(pending, path.data);
  const writer = pending.actions.find((action) => reaches(action, at));
  if (!writer) return { now: fromSegments(at), written: false };
  const depth = targetOf(writer).length;
  const constant = constantOf(writer);
  if (depth <= at.length && (constant || writer.kind === 'REMOVE')) {
    return { now: valueAt(constant, at.slice(depth)), written: true };
  }
  return { now: (depth === at.length && resultOf(writer)) || cannotFold(path.data), written: true };
}

/** An action's result as an operand, where the grammar has one for it. */
export function resultOf(action: ActionNode): OperandNode | undefined {
  if (action.kind === 'SET') return action.data[1];
  if (action.kind !== 'ADD' || action.data[1].type !== 'N') return undefined;
  return functionNode('+', [functionNode('if_not_exists', [action.data[0], capture(0, [])]), action.data[1]]);
}
