import { updateValue } from '../evaluate/update.js';
import { adjustAction, replaceAction, setAction } from '../model/grammar/actions.js';
import type { ActionNode, Node } from '../model/nodes.js';
import { startsWith } from '../model/segments.js';
import { childrenOf, constantOf, targetOf } from '../model/tree.js';
import { isSetNode, union } from '../model/values/parts.js';
import { cannotFold, type Pending } from './pending.js';
import { rebase, resultOf } from './rebase.js';
import { simplifySum } from './simplify.js';

/** One update that does what `pending` and then `step` would do. */
export function fold(pending: Pending, step: readonly ActionNode[]): ActionNode[] {
  const unmerged = new Set(step.map((action) => rebase(action, pending)));
  const later = [...unmerged];
  const folded = pending.actions.flatMap((earlier) => {
    const at = targetOf(earlier);
    const over = later.find((action) => replaces(action) && startsWith(at, targetOf(action)));
    // A replacement takes the place of the first action that it replaces.
    if (over) return unmerged.delete(over) ? [over] : [];
    const inside = later.filter((action) => startsWith(targetOf(action), at));
    for (const action of inside) unmerged.delete(action);
    return inside.length ? [merge(earlier, inside)] : [earlier];
  });
  folded.push(...unmerged);
  for (const action of folded) {
    if (!pending.actions.includes(action) && isInexact(action)) cannotFold(targetOf(action));
  }
  return folded;
}

const replaces = ({ kind }: ActionNode): boolean => kind === 'SET' || kind === 'REMOVE';

/** The `later` actions write inside the target of `earlier`, or are one ADD or DELETE on that target. */
function merge(earlier: ActionNode, later: readonly ActionNode[]): ActionNode {
  const constant = constantOf(earlier);
  if (constant || earlier.kind === 'REMOVE') {
    const reading = later.find((action) => action.kind === 'SET' && !constantOf(action));
    if (reading) cannotFold(targetOf(reading));
    return replaceAction(earlier.target, updateValue(constant, targetOf(earlier), later));
  }
  const next = later[0] as ActionNode;
  const onSameTarget = targetOf(next).length === targetOf(earlier).length;
  return (onSameTarget && mergeAdjustment(earlier, next)) || cannotFold(targetOf(next));
}

/** One action for an ADD or DELETE that follows another action on its target, if the grammar has one. */
function mergeAdjustment(earlier: ActionNode, next: ActionNode): ActionNode | undefined {
  if (next.kind !== 'ADD' && next.kind !== 'DELETE') return undefined;
  const { target } = earlier;
  if (earlier.kind === next.kind && earlier.source.type === next.source.type) {
    const both =
      isSetNode(earlier.source) && isSetNode(next.source)
        ? union(earlier.source, next.source)
        : simplifySum(earlier.source, '+', next.source);
    if (both) return adjustAction(next.kind, target, both);
  }
  const result = next.source.type === 'N' ? resultOf(earlier) : undefined;
  const sum = result && simplifySum(result, '+', next.source);
  return sum && setAction(target, sum);
}

/** Whether it holds a computed number that could be sent only rounded. */
function isInexact(node: Node): boolean {
  if (node.kind !== 'value') return childrenOf(node).some(isInexact);
  if (node.type === 'L') return node.elements.some(isInexact);
  if (node.type === 'M') return [...node.entries.values()].some(isInexact);
  return node.type === 'N' && typeof node.value === 'string';
}
