import { updateValue } from '../evaluate/update.js';
import { union } from '../evaluate/values.js';
import { actionNode } from '../model/grammar.js';
import type { ActionNode, Node, PathNode, SetNode, ValueNode } from '../model/nodes.js';
import { startsWith } from '../model/segments.js';
import { cannotFold, constantOf, type Pending, targetOf } from './pending.js';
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
  for (const action of folded)
    if (!pending.actions.includes(action) && isInexact(action)) cannotFold(targetOf(action));
  return folded;
}

const replaces = ({ kind }: ActionNode): boolean => kind === 'SET' || kind === 'REMOVE';

const write = (target: PathNode, value: ValueNode | undefined): ActionNode =>
  actionNode(value ? 'SET' : 'REMOVE', target, value);

/** `later` lie inside the target of `earlier`, or are one ADD or DELETE on it. */
function merge(earlier: ActionNode, later: readonly ActionNode[]): ActionNode {
  const [target, source] = earlier.data;
  const next = later[0] as ActionNode;
  const constant = constantOf(earlier);
  if (constant || earlier.kind === 'REMOVE') {
    const reading = later.find((action) => action.kind === 'SET' && !constantOf(action));
    return reading ? cannotFold(targetOf(reading)) : write(target, updateValue(constant, target.data, later));
  }
  const value = next.data[1];
  if (targetOf(next).length === target.data.length && value) {
    if (earlier.kind === next.kind && source?.type === value.type) {
      const both =
        value.type === 'N'
          ? simplifySum(source as ValueNode, '+', value)
          : union(source as SetNode, value as SetNode);
      if (both) return actionNode(next.kind, target, both);
    }
    const result = value.type === 'N' && resultOf(earlier);
    const sum = result && simplifySum(result, '+', value);
    if (sum) return actionNode('SET', target, sum);
  }
  return cannotFold(targetOf(next));
}

/** Whether it holds a computed number that could be sent only rounded. */
function isInexact(node: Node): boolean {
  if (node.kind === 'path') return false;
  if (node.kind === 'value' && node.type === 'N') return typeof node.data === 'string';
  if (node.kind === 'value' && node.type === 'M') return [...node.data.values()].some(isInexact);
  return Array.isArray(node.data) && node.data.some(isInexact);
}
