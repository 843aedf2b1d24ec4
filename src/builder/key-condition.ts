// The rules of a key condition that hold whatever the key schema is.
import { fail, named } from '../model/fail.js';
import { about } from '../model/grammar/rules.js';
import { MAX_KEY_ATTRIBUTES } from '../model/limits.js';
import type { ConditionNode, Node, OperandNode, ValueNode } from '../model/nodes.js';
import { conjuncts, pathsIn, subjectOf } from '../model/tree.js';
import { isScalarType, TYPE_NAMES } from '../model/types.js';

/** What a key condition says of one attribute. */
export interface KeyTerm {
  readonly isRange: boolean;
  /** One, or the two bounds of a BETWEEN. */
  readonly values: readonly ValueNode[];
}

function refuse(problem: string, remedy: string, node: Node): never {
  fail('invalid-key-condition', problem, remedy, subjectOf(node));
}

/** The terms of a key condition, by attribute. */
export function keyTerms(condition: ConditionNode): Map<string, KeyTerm> {
  const terms = new Map<string, KeyTerm>();
  let range: string | undefined;
  for (const term of conjuncts(condition)) {
    const { key, others } = sidesOf(term);
    const name = keyName(key, term);
    if (terms.has(name)) {
      refuse(
        `use ${about(term)} twice in a key condition`,
        "Use between(low, high) if both ends belong to it, or else a range such as { ge, lt } in the object of a table's query",
        term,
      );
    }
    const isRange = term.kind !== '=';
    if (isRange && range !== undefined) {
      refuse(
        `use ranges on both ${named([range])} and ${about(term)} in a key condition`,
        'Keep the range on the sort key, and move the other to the filter',
        term,
      );
    }
    if (isRange) range = name;
    terms.set(name, { isRange, values: others.map((other) => keyValue(other, term)) });
    if (terms.size > 2 * MAX_KEY_ATTRIBUTES) {
      refuse(
        `use over ${2 * MAX_KEY_ATTRIBUTES} attributes in a key condition, which no key has`,
        'Move those that are not keys to the filter',
        term,
      );
    }
  }
  if (terms.size === 1 && range !== undefined) {
    refuse(
      `query with only a range on ${about(condition)}: a key condition needs eq on the partition key`,
      'Add that, or scan with a filter',
      condition,
    );
  }
  return terms;
}

/** Refuses the kinds of term that a key condition cannot hold. A comparator may have its value on the left. */
function sidesOf(term: ConditionNode): { key: OperandNode; others: OperandNode[] } {
  switch (term.kind) {
    case '=':
    case '<':
    case '<=':
    case '>':
    case '>=':
      return term.left.kind === 'value'
        ? { key: term.right, others: [term.left] }
        : { key: term.left, others: [term.right] };
    case 'begins_with':
      return { key: term.left, others: [term.right] };
    case 'BETWEEN':
      return { key: term.subject, others: [term.low, term.high] };
    case 'OR':
    case 'IN':
      return refuse(
        `use ${term.kind} on ${about(term)} in a key condition: a query reads one range of one partition`,
        'Send a query for each alternative, or use batchGet for whole keys',
        term,
      );
    default:
      return refuse(
        `use ${term.kind} on ${about(term)} in a key condition`,
        'Use eq, lt, le, gt, ge, between or beginsWith on a key, and the filter for other attributes',
        term,
      );
  }
}

function keyName(key: OperandNode, term: ConditionNode): string {
  if (key.kind !== 'path') {
    refuse(`use a ${key.kind} in place of the key in a key condition`, 'Name the key attribute itself', term);
  }
  if (key.segments.length > 1) {
    refuse(
      `use ${about(key)} in a key condition: a key is a top-level attribute`,
      "Move it to the filter; if the key's name holds a dot, pass it in segments, as in S(['a.b'])",
      term,
    );
  }
  return key.segments[0];
}

function keyValue(operand: OperandNode, term: ConditionNode): ValueNode {
  if (operand.kind !== 'value') {
    refuse(`compare the key ${about(term)} with another attribute`, 'Pass a value', term);
  }
  if (!isScalarType(operand.type)) {
    refuse(
      `compare the key ${about(term)} with ${TYPE_NAMES[operand.type]}: a key is a string, a number or a binary`,
      'If it is not a key, move it to the filter',
      term,
    );
  }
  if (operand.size === 0) {
    refuse(
      `compare the key ${about(term)} with an empty value, which no key has`,
      term.kind === 'begins_with'
        ? 'An empty prefix matches everything, so leave this term out'
        : 'Pass a value that is not empty',
      term,
    );
  }
  return operand;
}

export function checkFilter(filter: ConditionNode, keyNames: { has(name: string): boolean }): void {
  for (const at of pathsIn(filter)) {
    if (keyNames.has(at[0])) {
      fail(
        'invalid-key-condition',
        `filter a query on ${named(at)}, which is one of its keys`,
        'Test it in the key condition, or filter the results in your own code',
        at,
      );
    }
  }
}
