// The functions that check and make the nodes of actions.
import { fail } from '../fail.js';
import { MAX_DEPTH } from '../limits.js';
import type { ActionNode, OperandNode, PathNode, ValueNode } from '../nodes.js';
import { fallbackNode } from './functions.js';
import { about, checkType, misuse, type Takes } from './rules.js';

const TAKES: Readonly<Record<'ADD' | 'DELETE', Takes>> = {
  ADD: { types: ['N', 'SS', 'NS', 'BS'], remedy: 'ADD takes a number or a set; for a list, use append()' },
  DELETE: {
    types: ['SS', 'NS', 'BS'],
    remedy: 'DELETE takes members out of a set; for anything else, use remove()',
  },
};

/** How many lists and maps deep the values in an operand go. */
function depthOf(operand: OperandNode): number {
  if (operand.kind === 'value') return operand.depth;
  if (operand.kind === 'if_not_exists') return depthOf(operand.fallback);
  if (operand.kind === 'list_append') return Math.max(depthOf(operand.left), depthOf(operand.right));
  return 0;
}

export function setAction(target: PathNode, source: OperandNode): ActionNode {
  if (source.kind === 'size') {
    misuse(
      `set ${about(target)} to a size: DynamoDB has size only in conditions`,
      'Read the item and count, or keep a counter beside it',
      target,
    );
  }
  const levels = target.segments.length + depthOf(source);
  if (levels > MAX_DEPTH) {
    fail(
      'limit-exceeded',
      `set ${about(target)} to this ${source.kind === 'if_not_exists' ? 'fallback' : 'value'}: together they have ${levels} levels, and DynamoDB allows ${MAX_DEPTH}`,
      'Flatten it, or store it as a JSON string',
      target.segments,
    );
  }
  return { kind: 'SET', target, source };
}

export const setIfMissing = (target: PathNode, value: ValueNode): ActionNode =>
  setAction(target, fallbackNode(target, value));

export function removeAction(target: PathNode): ActionNode {
  return { kind: 'REMOVE', target, source: undefined };
}

/** A SET of the value, or a REMOVE where there is none. */
export function replaceAction(target: PathNode, value: ValueNode | undefined): ActionNode {
  return value ? setAction(target, value) : removeAction(target);
}

export function adjustAction(kind: 'ADD' | 'DELETE', target: PathNode, source: OperandNode): ActionNode {
  if (source.kind !== 'value') {
    misuse(
      `use an operand in the ${kind} of ${about(target)}: DynamoDB takes only a value there`,
      'Pass a value; to add one number attribute to another, write a.set(a.plus(b))',
      target,
    );
  }
  checkType(kind, TAKES[kind], target, target);
  checkType(kind, TAKES[kind], source, target);
  return { kind, target, source };
}
