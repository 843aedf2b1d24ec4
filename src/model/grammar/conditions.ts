// The functions that check and make the nodes of conditions.
import { fail } from '../fail.js';
import { MAX_CONDITION_DEPTH, MAX_IN_OPERANDS } from '../limits.js';
import type {
  BetweenNode,
  ComparisonNode,
  ConditionNode,
  ExistenceNode,
  OperandNode,
  PathNode,
} from '../nodes.js';
import { subjectOf } from '../tree.js';
import { TYPE_NAMES } from '../types.js';
import { compare } from '../values/compare.js';
import {
  about,
  checkDistinct,
  checkType,
  countCopy,
  countOperators,
  isFunction,
  misuse,
  type Takes,
} from './rules.js';

/** The advice for an empty `or` or `in`. It speaks of that term alone, since the whole condition may still hold. */
export const ALWAYS_FALSE = 'That would always be false, so handle the empty case in your own code';

const ORDERED: Takes = { types: ['S', 'N', 'B'], remedy: 'Only strings, numbers and binaries have an order' };
const PREFIXED: Takes = { types: ['S', 'B'], remedy: 'Only strings and binaries have a prefix' };

function typesTakenBy(operator: string): Takes | undefined {
  switch (operator) {
    case '<':
    case '<=':
    case '>':
    case '>=':
    case 'BETWEEN':
      return ORDERED;
    case 'begins_with':
      return PREFIXED;
    default:
      return undefined;
  }
}

/** Checks the operands of a term, of which the first is its subject, and counts its operators. */
function checkTerm(operator: string, operands: readonly [OperandNode, ...OperandNode[]]): number {
  const subject = operands[0];
  const takes = typesTakenBy(operator);
  operands.forEach((operand, position) => {
    checkConditionOperand(operand, subject);
    if (takes) checkType(operator, takes, operand, subject);
    if (position > 0) checkDistinct(operator, subject, operand);
  });
  return countOperators(operands);
}

function checkConditionOperand(operand: OperandNode, subject: OperandNode): void {
  if (isFunction(operand) && operand.kind !== 'size') {
    misuse(
      `use ${operand.kind} in a condition on ${about(subject)}: DynamoDB has it only in updates`,
      operand.kind === 'if_not_exists'
        ? "Test for absence on its own, as in N('uses').notExists().or(N('uses').lt(3))"
        : 'Compare the attribute itself, with a value that you work out beforehand',
      subject,
    );
  }
  if (operand.kind === 'value' && operand.depth > MAX_CONDITION_DEPTH) {
    fail(
      'limit-exceeded',
      `compare ${about(subject)} with a value ${operand.depth} levels deep: a condition allows ${MAX_CONDITION_DEPTH}`,
      'Compare a path inside it',
      subjectOf(subject),
    );
  }
}

export function comparisonNode(
  left: OperandNode,
  kind: ComparisonNode['kind'],
  right: OperandNode,
): ComparisonNode {
  const operators = checkTerm(kind, [left, right]);
  if (kind === 'attribute_type' && !isTypeName(right)) {
    misuse(
      `test ${about(left)} for a type that DynamoDB does not have`,
      `Pass one of ${Object.keys(TYPE_NAMES).join(', ')}`,
      left,
    );
  }
  return { kind, operators, left, right };
}

const isTypeName = (node: OperandNode): boolean =>
  node.kind === 'value' && node.type === 'S' && Object.hasOwn(TYPE_NAMES, node.value);

export function betweenNode(subject: OperandNode, low: OperandNode, high: OperandNode): BetweenNode {
  const operators = checkTerm('BETWEEN', [subject, low, high]);
  if (low.kind === 'value' && high.kind === 'value') {
    if (low.type !== high.type) {
      misuse(
        `look for ${about(subject)} between ${TYPE_NAMES[low.type]} and ${TYPE_NAMES[high.type]}`,
        'Give both bounds one type',
        subject,
      );
    }
    if (compare(low, high) > 0) {
      misuse(
        `look for ${about(subject)} between bounds of which the first is the higher`,
        'Pass the lower bound first',
        subject,
      );
    }
  }
  return { kind: 'BETWEEN', operators, subject, low, high };
}

/** One IN for every 100 candidates, joined by OR. The operator limit stops it before it has read a huge list. */
export function inNode<Input>(
  subject: OperandNode,
  inputs: readonly Input[],
  toNode: (input: Input) => OperandNode,
): ConditionNode {
  let joined: ConditionNode | undefined;
  let bytes = 0;
  const countedNode = (input: Input): OperandNode => {
    const node = toNode(input);
    bytes = countCopy(bytes, node);
    return node;
  };
  for (let start = 0; start < inputs.length; start += MAX_IN_OPERANDS) {
    const candidates = Array.from(inputs.slice(start, start + MAX_IN_OPERANDS), countedNode);
    const operators = checkTerm('IN', [subject, ...candidates]);
    const term: ConditionNode = { kind: 'IN', operators, subject, candidates };
    joined = joinOptional(joined, 'OR', term);
  }
  if (!joined) {
    fail('empty-expression', `look for ${about(subject)} in an empty list`, ALWAYS_FALSE, subjectOf(subject));
  }
  return joined;
}

export function existenceNode(kind: ExistenceNode['kind'], path: PathNode): ExistenceNode {
  return { kind, operators: 1, path };
}

export function junctionNode(left: ConditionNode, kind: 'AND' | 'OR', right: ConditionNode): ConditionNode {
  return { kind, operators: countOperators([left, right]), left, right };
}

type Optional = ConditionNode | undefined;

export function joinOptional(left: Optional, kind: 'AND' | 'OR', right: Optional): Optional {
  return left && right ? junctionNode(left, kind, right) : (left ?? right);
}

export const allOf = (conditions: readonly Optional[]): Optional =>
  conditions.reduce((joined, next) => joinOptional(joined, 'AND', next), undefined);

export function notNode(condition: ConditionNode): ConditionNode {
  return { kind: 'NOT', operators: countOperators([condition]), condition };
}

export function parenthesesNode(condition: ConditionNode): ConditionNode {
  // DynamoDB refuses doubled parentheses.
  if (condition.kind === 'parentheses') return condition;
  return { kind: 'parentheses', operators: condition.operators, condition };
}
