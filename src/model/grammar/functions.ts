// The functions that check and make the nodes of operands that compute a value.
import { fail } from '../fail.js';
import type { FallbackNode, JoinNode, OperandNode, PathNode, SizeNode, SumNode } from '../nodes.js';
import { calculate } from '../values/arithmetic.js';
import { about, checkDistinct, checkType, countOperators, isFunction, misuse, type Takes } from './rules.js';

const SIZED: Takes = {
  types: ['S', 'B', 'SS', 'NS', 'BS', 'L', 'M'],
  remedy: 'Only a string, a binary, a set, a list or a map has a size',
};
const NUMBERS: Takes = { types: ['N'], remedy: 'Pass numbers; DynamoDB cannot join strings' };
const LISTS: Takes = { types: ['L'], remedy: 'Pass lists; for a set, use append()' };

/** Of all functions, only if_not_exists may stand inside another. */
function checkNesting(outer: string, operand: OperandNode, subject: OperandNode): void {
  if (isFunction(operand) && operand.kind !== 'if_not_exists') {
    misuse(
      `use ${operand.kind} inside ${outer} for ${about(subject)}: DynamoDB nests only if_not_exists`,
      'Work out that part beforehand, or send two updates',
      subject,
    );
  }
}

function checkSides(operator: string, takes: Takes, left: OperandNode, right: OperandNode): void {
  for (const side of [left, right]) {
    checkNesting(operator, side, left);
    checkType(operator, takes, side, left);
  }
}

export function sizeNode(subject: OperandNode): SizeNode {
  if (isFunction(subject)) {
    misuse(
      `take the size of ${subject.kind} for ${about(subject)}`,
      'Call size() on the attribute itself',
      subject,
    );
  }
  checkType('size', SIZED, subject, subject);
  return { kind: 'size', operators: 1, type: 'N', subject };
}

export function fallbackNode(path: PathNode, fallback: OperandNode): FallbackNode {
  checkNesting('if_not_exists', fallback, path);
  checkDistinct('if_not_exists', path, fallback);
  const operators = countOperators([fallback]);
  return { kind: 'if_not_exists', operators, type: path.type ?? fallback.type, path, fallback };
}

export function sumNode(left: OperandNode, operator: '+' | '-', right: OperandNode): SumNode {
  checkSides(operator, NUMBERS, left, right);
  return { kind: operator, operators: countOperators([left, right]), type: 'N', left, right };
}

/** A sum whose sides may both be values, in which case its result is known, and must be one that can be stored. */
export function checkedSumNode(left: OperandNode, operator: '+' | '-', right: OperandNode): SumNode {
  const node = sumNode(left, operator, right);
  const ofValues = left.kind === 'value' && left.type === 'N' && right.kind === 'value' && right.type === 'N';
  if (ofValues && !calculate(left, operator, right)) {
    fail(
      'invalid-value',
      `use ${operator} on these two numbers: the result needs over 38 digits, or is out of range`,
      'Round them first',
    );
  }
  return node;
}

export function joinNode(left: OperandNode, right: OperandNode): JoinNode {
  checkSides('list_append', LISTS, left, right);
  return { kind: 'list_append', operators: countOperators([left, right]), type: 'L', left, right };
}
