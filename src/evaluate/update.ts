import { calculate } from '../model/arithmetic.js';
import { fail } from '../model/fail.js';
import { MAX_DEPTH, MAX_ITEM_BYTES } from '../model/limits.js';
import {
  type ActionNode,
  type MapNode,
  type OperandNode,
  subjectOf,
  type ValueNode,
} from '../model/nodes.js';
import type { Segments } from '../model/segments.js';
import { isSet } from '../model/value.js';
import { actionNodes } from '../operands/action.js';
import type { Actions } from '../operands/types/expressions.js';
import { disjoint } from '../spec/overlap.js';
import { asRead, captureItem, itemSize } from './item.js';
import { listBranches, type PathTree, pathTree } from './path-tree.js';
import { difference, listNode, mapNode, union, valueAt } from './values.js';

/**
 * The item that DynamoDB would store, or an `invalid-update` error where it would refuse.
 * The input is untouched. Pass `undefined` for a missing item.
 * @example applyUpdate(N('n').add(0.2), { n: 0.1 }) // { n: 0.3 }
 */
export function applyUpdate<T extends object = Record<string, unknown>>(
  actions: Actions,
  item: T | undefined,
): T {
  return asRead(updateItem(actionNodes(actions), captureItem(item === undefined ? {} : item))) as T;
}

/** With `assumeParents`, a missing parent is taken to be an empty one. */
export function updateItem(actions: readonly ActionNode[], item: MapNode, assumeParents = false): MapNode {
  disjoint(
    actions.map((action) => action.data[0]),
    'update',
  );
  const updated = updateValue(item, [], actions, item, assumeParents) as MapNode;
  if (itemSize(updated) > MAX_ITEM_BYTES) fail('invalid-update', 'grow the item past 400 KB', 'Store less');
  if (updated.depth > MAX_DEPTH)
    fail('invalid-update', `nest the item over ${MAX_DEPTH} levels deep`, 'Nest less');
  return updated;
}

/** Applies actions whose targets all lie at or inside `startAt`. Their right-hand sides read `before`. */
export function updateValue(
  start: ValueNode | undefined,
  startAt: Segments,
  actions: readonly ActionNode[],
  before?: MapNode,
  assumeParents = false,
): ValueNode | undefined {
  const rebuild = (
    value: ValueNode | undefined,
    tree: PathTree<ActionNode>,
    at: Segments,
  ): ValueNode | undefined => {
    if (tree.leaf) return effect(tree.leaf, value, before);
    const indexed = listBranches(tree);
    const parent = value ?? (assumeParents ? (indexed ? listNode([]) : mapNode(new Map())) : undefined);
    if (indexed && parent?.type === 'L') {
      // Indexes mean the old list, so gaps are closed only at the end. Writes past its end append.
      const elements: (ValueNode | undefined)[] = [...parent.data];
      for (const [index, branch] of indexed) {
        elements[index < parent.data.length ? index : elements.length] = rebuild(parent.data[index], branch, [
          ...at,
          index,
        ]);
      }
      const kept = elements.filter((element) => element !== undefined);
      return value || kept.length ? listNode(kept) : undefined;
    }
    if (!indexed && parent?.type === 'M') {
      const entries = new Map(parent.data);
      for (const [name, branch] of tree.branches as Map<string, PathTree<ActionNode>>) {
        const child = rebuild(entries.get(name), branch, [...at, name]);
        if (child) entries.set(name, child);
        else entries.delete(name);
      }
      return value || entries.size ? mapNode(entries) : undefined;
    }
    const problem = value
      ? `update inside a value of type ${value.type}`
      : 'update inside a missing attribute';
    return fail('invalid-update', problem, `Set it to a ${indexed ? 'list' : 'map'} first`, at);
  };
  return rebuild(
    start,
    pathTree(actions, (action) => action.data[0].data.slice(startAt.length)),
    startAt,
  );
}

/** What an action leaves in place of `old`. */
function effect(
  action: ActionNode,
  old: ValueNode | undefined,
  before: MapNode | undefined,
): ValueNode | undefined {
  if (action.kind === 'REMOVE') return undefined;
  if (action.kind === 'SET') return compute(action.data[1], before);
  const [target, value] = action.data;
  if (!old) return action.kind === 'ADD' ? value : undefined;
  if (isSet(old) && isSet(value) && old.type === value.type) {
    return action.kind === 'ADD' ? union(old, value) : difference(old, value);
  }
  return combine(old, action.kind, value, target.data);
}

function compute(operand: OperandNode, before: MapNode | undefined): ValueNode {
  if (operand.kind === 'value') return operand;
  if (operand.kind === 'path') {
    return (
      valueAt(before, operand.data) ??
      fail('invalid-update', 'read a missing attribute', 'Use ifNotExists', operand.data)
    );
  }
  // DynamoDB works out a fallback even when it does not need it.
  const second = compute(operand.data[1] as OperandNode, before);
  return operand.kind === 'if_not_exists'
    ? (valueAt(before, operand.data[0].data) ?? second)
    : combine(compute(operand.data[0], before), operand.kind, second, subjectOf(operand));
}

function combine(a: ValueNode, operator: string, b: ValueNode, at: Segments): ValueNode {
  if (operator === 'list_append' && a.type === 'L' && b.type === 'L') return listNode([...a.data, ...b.data]);
  if (operator !== 'list_append' && a.type === 'N' && b.type === 'N') {
    return (
      calculate(a, operator === '-' ? '-' : '+', b) ??
      fail(
        'invalid-update',
        `store the result of ${operator}`,
        'Keep it within 38 digits, and 1e-130 to 1e126',
        at,
      )
    );
  }
  return fail(
    'invalid-update',
    `use ${operator} on types ${a.type} and ${b.type}`,
    'Set the attribute instead',
    at,
  );
}
