// The checks that several kinds of node share. The fluent API and the parser both make their nodes through this folder,
// so every node obeys DynamoDB's grammar.
import { fail, named } from '../fail.js';
import { MAX_EXPRESSION_BYTES, MAX_OPERATORS } from '../limits.js';
import type { ConditionNode, FunctionNode, Node, OperandNode } from '../nodes.js';
import { isSamePath } from '../segments.js';
import { subjectOf } from '../tree.js';
import { type AttributeType, TYPE_NAMES } from '../types.js';

/** The types that an operator takes, and how a message says so. */
export interface Takes {
  readonly types: readonly AttributeType[];
  readonly remedy: string;
}

export const isFunction = (node: OperandNode): node is FunctionNode =>
  node.kind !== 'path' && node.kind !== 'value';

/** The attribute that a node is about, as it reads in a message. */
export const about = (node: Node): string => named(subjectOf(node));

export function misuse(problem: string, remedy: string, subject: Node): never {
  fail('invalid-operand', problem, remedy, subjectOf(subject));
}

/** An operand of unknown type passes, since only the stored item can tell. */
export function checkType(operator: string, takes: Takes, operand: OperandNode, subject: OperandNode): void {
  if (operand.type && !takes.types.includes(operand.type)) {
    const role =
      operand.kind === 'if_not_exists' && !operand.path.type ? ', the fallback of if_not_exists,' : '';
    misuse(
      `use ${operator} on ${TYPE_NAMES[operand.type]}${role} for ${about(subject)}`,
      takes.remedy,
      subject,
    );
  }
}

export function checkDistinct(operator: string, subject: OperandNode, other: OperandNode): void {
  if (subject.kind === 'path' && other.kind === 'path' && isSamePath(subject.segments, other.segments)) {
    misuse(
      `use ${about(subject)} on both sides of ${operator}, which DynamoDB refuses`,
      'Pass a value or another attribute',
      subject,
    );
  }
}

/** Counts the operators of a new node with these children, including its own. */
export function countOperators(children: readonly (OperandNode | ConditionNode)[]): number {
  let count = 1;
  for (const child of children) if (child.kind !== 'path' && child.kind !== 'value') count += child.operators;
  return checkOperators(count);
}

export function checkOperators(count: number): number {
  if (count > MAX_OPERATORS) {
    fail(
      'limit-exceeded',
      `put over ${MAX_OPERATORS} operators and functions into one expression`,
      'Use in() in place of a chain of or(), or split the request',
    );
  }
  return count;
}

export function refuseBytes(role: string): never {
  fail(
    'limit-exceeded',
    `build this ${role}: its names and values, counted at every use, pass the 1 MB that DynamoDB allows`,
    'Use fewer or shorter ones, or split the request',
  );
}

/** The copy of a list, map or set takes many times its bytes in memory. So a call that makes many counts them as it goes. */
export function countCopy(bytesSoFar: number, node: OperandNode): number {
  const bytes = node.kind === 'value' && !('value' in node) ? bytesSoFar + node.size : bytesSoFar;
  return bytes > MAX_EXPRESSION_BYTES ? refuseBytes('expression') : bytes;
}
