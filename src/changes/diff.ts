import { adjustAction, removeAction, setAction } from '../model/grammar/actions.js';
import { joinNode } from '../model/grammar/functions.js';
import type { ActionNode, ListNode, MapNode, OperandNode, SetNode, ValueNode } from '../model/nodes.js';
import { fromSegments } from '../model/path.js';
import type { Segments } from '../model/segments.js';
import { equal } from '../model/values/compare.js';
import { captureItem } from '../model/values/item.js';
import { listNode } from '../model/values/make.js';
import { difference, isSetNode } from '../model/values/parts.js';
import { toAction } from '../operands/action.js';
import { refuseExtra } from '../operands/extra.js';
import type { ActionList } from '../operands/types/expressions.js';

/** Past this many actions a list is set whole, or a shifted list would not fit in an expression. */
const MAX_ACTIONS_PER_LIST = 100;

/**
 * The fewest and narrowest actions that turn one item into the other. None for equal items.
 * @example diff({ m: { a: 1, b: 1 }, x: 1 }, { m: { a: 2, b: 1 } }) // [SET m.a = 2, REMOVE x]
 */
export function diff(before: object, after: object, ...extra: []): ActionList {
  refuseExtra('diff', extra, 'Pass the item before, and the item after');
  return diffMaps(captureItem(before), captureItem(after), []).map((node) => toAction(node));
}

const set = (at: Segments, source: OperandNode): ActionNode[] => [setAction(fromSegments(at), source)];
const remove = (at: Segments): ActionNode[] => [removeAction(fromSegments(at))];

function diffValues(before: ValueNode | undefined, after: ValueNode, at: Segments): ActionNode[] {
  if (before?.type === 'M' && after.type === 'M') return diffMaps(before, after, at);
  let narrow: ActionNode[] | undefined;
  if (before?.type === 'L' && after.type === 'L') narrow = diffLists(before, after, at);
  else if (isSetNode(before) && isSetNode(after) && before.type === after.type)
    narrow = diffSets(before, after, at);
  else if (equal(before, after)) narrow = [];
  return narrow && narrow.length <= MAX_ACTIONS_PER_LIST ? narrow : set(at, after);
}

export function diffMaps(before: MapNode, after: MapNode, at: Segments): ActionNode[] {
  return [
    ...[...after.entries].flatMap(([name, value]) =>
      diffValues(before.entries.get(name), value, [...at, name]),
    ),
    ...[...before.entries.keys()].flatMap((name) => (after.entries.has(name) ? [] : remove([...at, name]))),
  ];
}

function diffSets(before: SetNode, after: SetNode, at: Segments): ActionNode[] | undefined {
  const added = difference(after, before);
  const removed = difference(before, after);
  if (added && removed) return undefined;
  if (added) return [adjustAction('ADD', fromSegments(at), added)];
  return removed ? [adjustAction('DELETE', fromSegments(at), removed)] : [];
}

function diffLists(
  { elements: before }: ListNode,
  { elements: after }: ListNode,
  at: Segments,
): ActionNode[] | undefined {
  const growth = after.length - before.length;
  if (growth < 0) return removals(before, after, at);
  if (!growth) return after.flatMap((element, i) => diffValues(before[i], element, [...at, i]));
  const keptAt = (offset: number): boolean => before.every((element, i) => equal(element, after[i + offset]));
  const join = (left: OperandNode, right: OperandNode): ActionNode[] => set(at, joinNode(left, right));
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
    else actions.push(...remove([...at, i]));
  }
  return kept && kept === after.length ? actions : undefined;
}
