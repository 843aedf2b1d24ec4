import { fail } from '../model/fail.js';
import { TAKES } from '../model/grammar.js';
import { MAX_KEY_ATTRIBUTES } from '../model/limits.js';
import { type ConditionNode, pathsIn, subjectOf, type TermNode } from '../model/nodes.js';
import type { Segment } from '../model/segments.js';
import { SCALAR_TYPES } from '../model/value.js';

/** The terms of a key condition, by attribute. Refuses what no key schema would allow. */
export const keyTerms = (condition: ConditionNode): Map<Segment, TermNode> => {
  const terms = new Map<Segment, TermNode>();
  let ranges = 0;
  const refuse = (node: ConditionNode): never =>
    fail(
      'invalid-key-condition',
      'use this key condition',
      'Use eq, AND and up to one range, on distinct top-level names with non-empty S, N or B values',
      subjectOf(node),
    );
  const collect = (node: ConditionNode): void => {
    if (node.kind === 'AND' || node.kind === '()') {
      node.data.forEach(collect);
      return;
    }
    const { kind, data } = node as TermNode;
    // A comparator may have its value on the left.
    const key = data[+(kind.length < 3 && data[0].kind === 'value')];
    if (
      // The terms that take only some types are just the ranges.
      (kind !== '=' && (!TAKES[kind] || ranges++)) ||
      key?.kind !== 'path' ||
      key.data.length > 1 ||
      data.some(
        (arg) => arg !== key && !(arg.kind === 'value' && arg.size && SCALAR_TYPES.includes(arg.type)),
      ) ||
      terms.size === terms.set(key.data[0] as Segment, node as TermNode).size ||
      terms.size > 2 * MAX_KEY_ATTRIBUTES
    ) {
      refuse(node);
    }
  };
  collect(condition);
  return terms.size > ranges ? terms : refuse(condition);
};

export const checkFilter = (filter: ConditionNode, keyNames: { has(name: Segment): boolean }): void => {
  for (const at of pathsIn(filter)) {
    if (keyNames.has(at[0] as Segment))
      fail('invalid-key-condition', 'filter on a key', 'Use the key condition', at);
  }
};
