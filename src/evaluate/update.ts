import { checkNoOverlap } from '../builder/overlap.js';
import type { PlainCode } from '../model/error.js';
import { fail, named } from '../model/fail.js';
import { MAX_DEPTH, MAX_ITEM_BYTES } from '../model/limits.js';
import type { ActionNode, ListNode, MapNode, OperandNode, ValueNode } from '../model/nodes.js';
import type { Segments } from '../model/segments.js';
import { subjectOf, targetOf } from '../model/tree.js';
import { TYPE_NAMES } from '../model/types.js';
import { calculate } from '../model/values/arithmetic.js';
import { asRead, captureItem, checkItemSize, SHRINK_THE_ITEM, tooLarge } from '../model/values/item.js';
import { listNode, mapNode } from '../model/values/make.js';
import { difference, isSetNode, union, valueAt } from '../model/values/parts.js';
import { actionNodes } from '../operands/action.js';
import { refuseExtra } from '../operands/extra.js';
import type { Actions, NestedActions } from '../operands/types/expressions.js';
import type { Empty } from '../operands/types/paths.js';
import type { Unmarshalled } from '../operands/types/values.js';
import { listBranches, type PathTree, pathTree } from './path-tree.js';

type MaybeValue = ValueNode | undefined;
type Tree = PathTree<ActionNode>;

/** What the actions of one update share. */
interface Context {
  /** The item that right-hand sides read. */
  readonly before?: MapNode;
  /** Whether a missing parent is taken to be an empty one. */
  readonly assumeParents?: boolean;
  /** The code for an item that passes DynamoDB's size. */
  readonly sizeCode?: PlainCode;
  /** The bytes that the actions have written so far. */
  written?: number;
}

/** Far above any item. It ends an update that joins a long list to itself many times, before that fills the memory. */
const MAX_WRITTEN_BYTES = 10 * MAX_ITEM_BYTES;

/**
 * The item that DynamoDB would store, or an `invalid-update` error where it would refuse.
 * The input is untouched. Pass `undefined` for a missing item.
 * @example applyUpdate(N('n').add(0.2), { n: 0.1 }) // { n: 0.3 }
 */
export function applyUpdate<T extends object = Record<string, unknown>, Length extends Empty = never>(
  actions: Actions | NestedActions<unknown, Length>,
  item: Unmarshalled<T, T | undefined, T | undefined>,
  ...extra: []
): T {
  refuseExtra('applyUpdate', extra, 'Pass the actions in one array, and then the item');
  const nodes = actionNodes(actions);
  // The live service stores nothing for these, and does not look for their parents either.
  const onlyRemoves = item === undefined && nodes.every((action) => action.kind === 'REMOVE');
  return asRead(
    updateItem(nodes, item === undefined ? mapNode() : captureItem(item), onlyRemoves, 'invalid-update'),
  ) as T;
}

/** `sizeCode` is the code for an item that passes DynamoDB's size. */
export function updateItem(
  actions: readonly ActionNode[],
  item: MapNode,
  assumeParents = false,
  sizeCode: PlainCode = 'limit-exceeded',
): MapNode {
  checkNoOverlap(actions);
  const updated = updateValue(item, [], actions, { before: item, assumeParents, sizeCode }) as MapNode;
  checkItemSize(updated, sizeCode);
  if (updated.depth > MAX_DEPTH) {
    fail(
      'invalid-update',
      `make the item ${updated.depth} levels deep: DynamoDB allows ${MAX_DEPTH}`,
      'Copy the value to a path nearer the top',
    );
  }
  return updated;
}

/** Applies actions whose targets all lie at or inside `at`, to the value there. */
export function updateValue(
  value: MaybeValue,
  at: Segments,
  actions: readonly ActionNode[],
  context: Context = {},
): MaybeValue {
  const tree = pathTree(actions, (action) => targetOf(action).slice(at.length));
  return rebuild(value, at, tree, { written: 0, ...context });
}

function counting(result: MaybeValue, at: Segments, context: Context): MaybeValue {
  context.written = (context.written ?? 0) + (result?.size ?? 0);
  if (context.written <= MAX_WRITTEN_BYTES) return result;
  return fail(
    context.sizeCode ?? 'limit-exceeded',
    tooLarge(context.written, [[at, result?.size ?? 0]]),
    SHRINK_THE_ITEM,
  );
}

function rebuild(value: MaybeValue, at: Segments, tree: Tree, context: Context): MaybeValue {
  if (tree.leaf) return counting(effect(tree.leaf, value, context.before), at, context);
  const indexed = listBranches(tree);
  const empty = indexed ? listNode([]) : mapNode();
  const parent = value ?? (context.assumeParents ? empty : undefined);
  let rebuilt: ValueNode;
  if (indexed && parent?.type === 'L') rebuilt = rebuildList(parent, at, indexed, context);
  else if (!indexed && parent?.type === 'M') rebuilt = rebuildMap(parent, at, tree, context);
  else refuseParent(value, at, empty.type);
  // An assumed parent in which nothing was written is not made.
  return value || rebuilt.size > empty.size ? rebuilt : undefined;
}

export function refuseParent(found: MaybeValue, at: Segments, needed: 'L' | 'M'): never {
  fail(
    'invalid-update',
    `update inside ${named(at)}: it is ${found ? TYPE_NAMES[found.type] : 'missing'}, and ${TYPE_NAMES[needed]} is needed`,
    `Set it to ${TYPE_NAMES[needed]} first`,
    at,
  );
}

function rebuildList(
  list: ListNode,
  at: Segments,
  branches: readonly [number, Tree][],
  context: Context,
): ListNode {
  // Indexes mean the old list, so gaps are closed only at the end.
  const elements: MaybeValue[] = [...list.elements];
  for (const [index, branch] of branches) {
    const element = rebuild(list.elements[index], [...at, index], branch, context);
    if (index < list.elements.length) elements[index] = element;
    else elements.push(element);
  }
  return listNode(elements.filter((element) => element !== undefined));
}

function rebuildMap(map: MapNode, at: Segments, tree: Tree, context: Context): MapNode {
  const entries = new Map(map.entries);
  for (const [name, branch] of tree.branches as Map<string, Tree>) {
    const child = rebuild(entries.get(name), [...at, name], branch, context);
    if (child) entries.set(name, child);
    else entries.delete(name);
  }
  return mapNode(entries);
}

/** What an action leaves in place of `old`. */
function effect(action: ActionNode, old: MaybeValue, before: MapNode | undefined): MaybeValue {
  if (action.kind === 'REMOVE') return undefined;
  if (action.kind === 'SET') return compute(action.source, before);
  const { kind, source } = action;
  if (!old) return kind === 'ADD' ? source : undefined;
  if (isSetNode(old) && isSetNode(source) && old.type === source.type) {
    return kind === 'ADD' ? union(old, source) : difference(old, source);
  }
  return combine(old, kind, source, targetOf(action));
}

function compute(operand: OperandNode, before: MapNode | undefined): ValueNode {
  switch (operand.kind) {
    case 'value':
      return operand;
    case 'if_not_exists': {
      // DynamoDB works out a fallback even when it does not need it.
      const fallback = compute(operand.fallback, before);
      return valueAt(before, operand.path.segments) ?? fallback;
    }
    case '+':
    case '-':
    case 'list_append': {
      const right = compute(operand.right, before);
      return combine(compute(operand.left, before), operand.kind, right, subjectOf(operand));
    }
    default:
      // A path, since an update has no `size`.
      return readExisting(before, subjectOf(operand));
  }
}

function readExisting(item: MapNode | undefined, at: Segments): ValueNode {
  const value = valueAt(item, at);
  if (!value) {
    fail(
      'invalid-update',
      `read ${named(at)} in an update: it is missing`,
      'Give it a fallback with ifNotExists()',
      at,
    );
  }
  return value;
}

function combine(a: ValueNode, operator: string, b: ValueNode, at: Segments): ValueNode {
  if (operator === 'list_append' && a.type === 'L' && b.type === 'L') {
    return listNode([...a.elements, ...b.elements]);
  }
  if (operator === 'list_append' || a.type !== 'N' || b.type !== 'N') {
    fail(
      'invalid-update',
      `use ${operator} on ${TYPE_NAMES[a.type]} and ${TYPE_NAMES[b.type]} for ${named(at)}`,
      'Use the operand of the stored type, or replace the attribute with set()',
      at,
    );
  }
  const result = calculate(a, operator === '-' ? '-' : '+', b);
  if (!result) {
    fail(
      'invalid-update',
      `use ${operator} for ${named(at)}: the result needs over 38 digits, or is out of range`,
      'Round the amount, or set the rounded result',
      at,
    );
  }
  return result;
}
