// The rules of a vector search's condition that hold whatever the index is.
import { fail } from '../model/fail.js';
import { about, checkType, misuse, type Takes } from '../model/grammar/rules.js';
import { MAX_SEARCH_TERMS } from '../model/limits.js';
import type { ConditionNode, OperandNode } from '../model/nodes.js';
import { childrenOf } from '../model/tree.js';

const SCALARS: Takes = { types: ['S', 'N', 'B'], remedy: 'Pass a string, a number or a binary' };
const NUMBERS: Takes = { types: ['N'], remedy: 'Pass a number' };

export function checkSearchCondition(condition: ConditionNode): void {
  const terms = termsOf(condition);
  if (terms.length > MAX_SEARCH_TERMS) {
    fail(
      'limit-exceeded',
      `put ${terms.length} conditions into a vector search: DynamoDB allows ${MAX_SEARCH_TERMS}`,
      'Use in() in place of a chain of or()',
    );
  }
  for (const term of terms) checkTerm(term);
}

const termsOf = (condition: ConditionNode): ConditionNode[] =>
  ['AND', 'OR', 'NOT', 'parentheses'].includes(condition.kind)
    ? (childrenOf(condition) as ConditionNode[]).flatMap(termsOf)
    : [condition];

function checkTerm(condition: ConditionNode): void {
  const { kind } = condition;
  const children = childrenOf(condition);
  const [subject, ...others] = children as [OperandNode, ...OperandNode[]];
  const problem = `use ${kind} on ${about(condition)} in a vector search`;
  if (['begins_with', 'contains', 'attribute_type'].includes(kind)) {
    misuse(problem, 'Use a comparison, in, between, exists or notExists', condition);
  }
  if (
    subject.kind !== 'path' ||
    subject.segments.length > 1 ||
    others.some((each) => each.kind !== 'value')
  ) {
    misuse(problem, 'Compare a top-level attribute, on the left, with values', condition);
  }
  const takes = ['=', '<>', 'IN'].includes(kind) ? SCALARS : NUMBERS;
  for (const other of others) checkType(`a vector search's ${kind}`, takes, other, subject);
}
