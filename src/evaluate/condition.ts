import { byteText } from '../model/bytes.js';
import { capture } from '../model/capture.js';
import type { FailedTerm } from '../model/error.js';
import {
  type ConditionNode,
  type OperandNode,
  subjectOf,
  type TermNode,
  type ValueNode,
} from '../model/nodes.js';
import { print } from '../model/print.js';
import { compare, equal, isSet, SCALAR_TYPES } from '../model/value.js';
import { conditionNode } from '../operands/condition.js';
import type { Condition } from '../operands/types/expressions.js';
import { asRead, lazyReader, type Reader } from './item.js';

type Found = ValueNode | undefined;

/**
 * What DynamoDB would decide. Pass `undefined` for a missing item.
 * @example matches(N('age').ge(18), { age: 20 }) // true
 */
export function matches(condition: Condition<never>, item: object | undefined): boolean {
  return holds(conditionNode(condition), lazyReader(item));
}

/**
 * The terms that make a condition false on an item. Empty when it holds.
 * @example explain(N('age').ge(18), { age: 7 }) // [{ term: 'age >= 18', path: ['age'], actual: 7 }]
 */
export function explain(condition: Condition<never>, item: object | undefined): FailedTerm[] {
  const read = lazyReader(item);
  return obstacles(conditionNode(condition), true, read).map(([term, wanted]) => {
    const path = subjectOf(term);
    const actual = path.length ? read(path) : undefined;
    return {
      term: (wanted ? '' : 'NOT ') + print(term),
      path: [...path],
      actual: actual && asRead(actual, path),
    };
  });
}

export function holds(node: ConditionNode, read: Reader): boolean {
  return !obstacles(node, true, read).length;
}

/** The terms that keep a condition from being `wanted`, each with what it should have been. */
function obstacles(node: ConditionNode, wanted: boolean, read: Reader): [TermNode, boolean][] {
  switch (node.kind) {
    case '()':
      return obstacles(node.data[0], wanted, read);
    case 'NOT':
      return obstacles(node.data[0], !wanted, read);
    case 'AND':
    case 'OR': {
      const left = obstacles(node.data[0], wanted, read);
      const right = obstacles(node.data[1], wanted, read);
      const eitherWillDo = (node.kind === 'OR') === wanted;
      return eitherWillDo && !(left.length && right.length) ? [] : [...left, ...right];
    }
    default:
      return test(node, read) === wanted ? [] : [[node, wanted]];
  }
}

function test(term: TermNode, read: Reader): boolean {
  const [subject, ...others] = term.data.map((operand) => resolve(operand, read));
  const order = (other: Found): number =>
    subject && other && SCALAR_TYPES.includes(subject.type) ? compare(subject, other) : Number.NaN;
  const [other] = others;
  switch (term.kind) {
    case '=':
    case 'IN':
      return others.some((candidate) => equal(subject, candidate));
    case '<>':
      return !equal(subject, other);
    case '<':
      return order(other) < 0;
    case '<=':
      return order(other) <= 0;
    case '>':
      return order(other) > 0;
    case '>=':
      return order(other) >= 0;
    case 'BETWEEN':
      return order(other) >= 0 && order(others[1]) <= 0;
    case 'attribute_exists':
      return subject !== undefined;
    case 'attribute_not_exists':
      return subject === undefined;
    case 'attribute_type':
      return subject?.type === other?.data;
    case 'begins_with':
      return search(subject, other, 'startsWith');
    case 'contains':
      return subject && (subject.type === 'L' || isSet(subject))
        ? subject.data.some((element) => equal(element, other))
        : search(subject, other, 'includes');
  }
}

function resolve(operand: OperandNode, read: Reader): Found {
  if (operand.kind === 'value') return operand;
  if (operand.kind === 'path') return read(operand.data);
  // `size` is the only function in a condition.
  const value = resolve(operand.data[0], read);
  if (!value || value.type === 'N' || value.type === 'BOOL' || value.type === 'NULL') return undefined;
  return capture(value.type === 'M' ? value.data.size : value.data.length, []);
}

/** Bytes are searched as text, one character each, which is far faster than a loop. */
function search(whole: Found, part: Found, method: 'startsWith' | 'includes'): boolean {
  if (whole?.type === 'S' && part?.type === 'S') return whole.data[method](part.data);
  return whole?.type === 'B' && part?.type === 'B' && byteText(whole.data)[method](byteText(part.data));
}
