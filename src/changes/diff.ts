import { captureItem } from '../evaluate/item.js';
import { difference, listNode } from '../evaluate/values.js';
import { actionNode, functionNode } from '../model/grammar.js';
import type { ActionNode, ListNode, MapNode, OperandNode, SetNode, ValueNode } from '../model/nodes.js';
import { fromSegments } from '../model/path.js';
import type { Segments } from '../model/segments.js';
import { equal, isSet } from '../model/value.js';
import { toAction } from '../operands/action.js';
import type { Action } from '../operands/types/expressions.js';

/** Past this many actions a list is set whole, or a shifted list would not fit in an expression. */
const MAX_ACTIONS_PER_LIST = 100;

/**
 * The fewest and narrowest actions that turn one item into the other. None for equal items.
 * @example diff({ m: { a: 1, b: 1 }, x: 1 }, { m: { a: 2, b: 1 } }) // [SET m.a = 2, REMOVE x]
 */
export function diff(before: object, after: object): Action[] {
  return diffMaps(captureItem(before), captureItem(after), []).map((node) => toAction(node));
}

function write(kind: ActionNode['kind'], at: Segments, source?: OperandNode): ActionNode[] {
  return [actionNode(kind, fromSegments(at), source)];
}

function diffValues(before: ValueNode | undefined, after: ValueNode, at: Segments): ActionNode[] {
  if (before?.type === 'M' && after.type === 'M') return diffMaps(before, after, at);
  let narrow: ActionNode[] | undefined;
  if (before?.type === 'L' && after.type === 'L') narrow = diffLists(before, after, at);
  else if (before?.type === after.type && isSet(after)) narrow = diffSets(before as SetNode, after, at);
  else if (equal(before, after)) narrow = [];
  return narrow && narrow.length <= MAX_ACTIONS_PER_LIST ? narrow : write('SET', at, after);
}

function diffMaps(before: MapNode, after: MapNode, at: Segments): ActionNode[] {
  return [
    ...[...after.data].flatMap(([name, value]) => diffValues(before.data.get(name), value, [...at, name])),
    ...[...before.data.keys()].flatMap((name) =>
      after.data.has(name) ? [] : write('REMOVE', [...at, name]),
    ),
  ];
}

function diffSets(before: SetNode, after: SetNode, at: Segments): ActionNode[] | undefined {
  const added = difference(after, before);
  const removed = difference(before, after);
  if (added && removed) return undefined;
  return added ? write('ADD', at, added) : removed ? write('DELETE', at, removed) : [];
}

function diffLists(
  { data: before }: ListNode,
  { data: after }: ListNode,
  at: Segments,
): ActionNode[] | undefined {
  const growth = after.length - before.length;
  if (growth < 0) return removals(before, after, at);
  if (!growth) return after.flatMap((element, i) => diffValues(before[i], element, [...at, i]));
  const keptAt = (offset: number): boolean => before.every((element, i) => equal(element, after[i + offset]));
  const join = (...lists: OperandNode[]): ActionNode[] =>
    write('SET', at, functionNode('list_append', lists));
  if (keptAt(0)) return join(fromSegments(at), listNode(after.slice(before.length)));
  return keptAt(growth) ? join(listNode(after.slice(0, growth)), fromSegments(at)) : undefined;
}

/** The REMOVEs for a list that lost some elements and changed in no other way. */
function removals(
  before: readonly ValueNode[],
  after: readonly ValueNode[],
  at: Segments,
): ActionNode[] | undefined {
  let kept = 0;
  const actions: ActionNode[] = [];
  for (const [i, element] of before.entries()) {
    if (equal(element, after[kept])) kept++;
    else actions.push(...write('REMOVE', [...at, i]));
  }
  return kept && kept === after.length ? actions : undefined;
}
