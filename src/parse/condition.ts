import {
  betweenNode,
  comparisonNode,
  existenceNode,
  inNode,
  junctionNode,
  notNode,
  parenthesesNode,
} from '../model/grammar/conditions.js';
import type { ConditionNode } from '../model/nodes.js';
import { acceptCall, readOperand, readPair, readPathArgument, type Source, TESTS } from './operands.js';

const OPERATORS = ['=', '<>', '<', '<=', '>', '>=', 'BETWEEN', 'IN'] as const;

const isOperator = (text: string): boolean => OPERATORS.some((operator) => operator === text.toUpperCase());

/** OR binds least tightly, then AND, then NOT. */
export function readCondition(source: Source): ConditionNode {
  let node = readConjunction(source);
  while (source.tokens.accept('OR')) node = junctionNode(node, 'OR', readConjunction(source));
  return node;
}

function readConjunction(source: Source): ConditionNode {
  let node = readFactor(source);
  while (source.tokens.accept('AND')) node = junctionNode(node, 'AND', readFactor(source));
  return node;
}

function readFactor(source: Source): ConditionNode {
  const { tokens } = source;
  if (tokens.accept('NOT')) return notNode(readFactor(source));
  // Before an operator, parentheses hold an operand: `(a) = :v`.
  if (tokens.peek().text === '(' && !isOperator(tokens.afterGroup().text)) {
    return parenthesesNode(tokens.enclosed(() => readCondition(source)));
  }
  const test = acceptCall(source, TESTS);
  if (!test) return readComparison(source);
  if (test === 'attribute_exists' || test === 'attribute_not_exists') {
    const path = tokens.enclosed(() => readPathArgument(source, test));
    return existenceNode(test, path);
  }
  const [left, right] = readPair(source, () => readOperand(source));
  return comparisonNode(left, test, right);
}

function readComparison(source: Source): ConditionNode {
  const { tokens } = source;
  const left = readOperand(source);
  const operator = tokens.accept(...OPERATORS) ?? tokens.unexpected(`one of ${OPERATORS.join(' ')}`);
  if (operator === 'IN') {
    const candidates = tokens.enclosed(() => tokens.list(() => readOperand(source)));
    return inNode(left, candidates, (candidate) => candidate);
  }
  const right = readOperand(source);
  if (operator !== 'BETWEEN') return comparisonNode(left, operator, right);
  tokens.expect('AND');
  return betweenNode(left, right, readOperand(source));
}
