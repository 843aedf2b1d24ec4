import { compound, inNode, termNode } from '../model/grammar.js';
import type { ConditionNode } from '../model/nodes.js';
import { group } from '../operands/condition.js';
import { acceptCall, readArguments, readOperand, type Source, TESTS } from './operands.js';

const OPERATORS = ['=', '<>', '<', '<=', '>', '>=', 'BETWEEN', 'IN'] as const;

/** OR binds least tightly, then AND, then NOT. */
export function readCondition(source: Source): ConditionNode {
  let node = readConjunction(source);
  while (source.tokens.accept('OR')) node = compound('OR', [node, readConjunction(source)]);
  return node;
}

function readConjunction(source: Source): ConditionNode {
  let node = readFactor(source);
  while (source.tokens.accept('AND')) node = compound('AND', [node, readFactor(source)]);
  return node;
}

function readFactor(source: Source): ConditionNode {
  const { tokens } = source;
  if (tokens.accept('NOT')) return compound('NOT', [readFactor(source)]);
  // Before an operator, parentheses hold an operand: `(a) = :v`.
  if (tokens.peek().text === '(' && !OPERATORS.includes(tokens.afterGroup().text.toUpperCase() as 'IN')) {
    return group(tokens.enclosed(() => readCondition(source)));
  }
  const test = acceptCall(source, TESTS);
  return test ? termNode(test, readArguments(source, test)) : readComparison(source);
}

function readComparison(source: Source): ConditionNode {
  const { tokens } = source;
  const left = readOperand(source);
  const operator = tokens.accept(...OPERATORS) ?? tokens.unexpected(`one of ${OPERATORS.join(' ')}`);
  if (operator === 'IN') {
    const candidates = tokens.enclosed(() => tokens.list(() => readOperand(source)));
    return inNode(left, candidates, (candidate) => candidate);
  }
  const args = [left, readOperand(source)];
  if (operator === 'BETWEEN') {
    tokens.expect('AND');
    args.push(readOperand(source));
  }
  return termNode(operator, args);
}
