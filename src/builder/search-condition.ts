// The rules of a vector search's condition that hold whatever the index is.
import { about, checkType, misuse, type Takes } from '../model/grammar/rules.js';
import type { ConditionNode, OperandNode } from '../model/nodes.js';
import { childrenOf } from '../model/tree.js';

const SCALARS: Takes = { types: ['S', 'N', 'B'], remedy: 'Pass a string, a number or a binary' };
const NUMBERS: Takes = { types: ['N'], remedy: 'Pass a number' };

export function checkSearchCondition(condition: ConditionNode): void {
  const { kind } = condition;
  const children = childrenOf(condition);
  if (['AND', 'OR', 'NOT', 'parentheses'].includes(kind)) {
    for (const inner of children) checkSearchCondition(inner as ConditionNode);
    return;
  }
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
