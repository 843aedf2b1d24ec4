// The rules of a vector search's condition that hold whatever the index is.
import { fail } from '../model/fail.js';
import { about } from '../model/grammar/rules.js';
import type { ConditionNode, OperandNode, TermNode, ValueNode } from '../model/nodes.js';
import { childrenOf, subjectOf } from '../model/tree.js';
import { isScalarType, TYPE_NAMES } from '../model/types.js';

function refuse(what: string, term: TermNode, remedy: string): never {
  fail('invalid-operand', `use ${what} on ${about(term)} in a vector search`, remedy, subjectOf(term));
}

export function checkSearchCondition(condition: ConditionNode): void {
  if ('condition' in condition || condition.kind === 'AND' || condition.kind === 'OR') {
    for (const inner of childrenOf(condition)) checkSearchCondition(inner as ConditionNode);
  } else checkTerm(condition as TermNode);
}

function checkTerm(term: TermNode): void {
  const { kind } = term;
  const [subject, ...others] = childrenOf(term) as [OperandNode, ...OperandNode[]];
  if (kind === 'begins_with' || kind === 'contains' || kind === 'attribute_type') {
    refuse(kind, term, 'Use a comparison, in, between, exists or notExists');
  }
  if (
    subject.kind !== 'path' ||
    subject.segments.length > 1 ||
    others.some((each) => each.kind !== 'value')
  ) {
    refuse(kind, term, 'Compare a top-level attribute, on the left, with values');
  }
  const isOrdering = kind !== '=' && kind !== '<>' && kind !== 'IN';
  for (const { type } of others as ValueNode[]) {
    if (isOrdering ? type !== 'N' : !isScalarType(type)) {
      refuse(
        `${kind} with ${TYPE_NAMES[type]}`,
        term,
        isOrdering ? 'Pass a number' : 'Pass a string, a number or a binary',
      );
    }
  }
}
