import type { FailedTerm } from '../model/error.js';
import type { ComparisonNode, ConditionNode, OperandNode, TermNode, ValueNode } from '../model/nodes.js';
import { print } from '../model/print.js';
import { pathsIn } from '../model/tree.js';
import { byteText } from '../model/values/bytes.js';
import { capture } from '../model/values/capture.js';
import { compare, equal } from '../model/values/compare.js';
import { asRead, lazyReader, type Reader } from '../model/values/item.js';
import { isSetNode } from '../model/values/parts.js';
import { conditionNode } from '../operands/condition.js';
import { refuseExtra } from '../operands/extra.js';
import type { Condition } from '../operands/types/expressions.js';
import type { Unmarshalled } from '../operands/types/values.js';

const ONE_CONDITION = 'Pass one condition and one item';

type MaybeValue = ValueNode | undefined;

/**
 * What DynamoDB would decide. Pass `undefined` for a missing item.
 * @example matches(N('age').ge(18), { age: 20 }) // true
 */
export function matches<Item extends object | undefined = object>(
  condition: Condition<never>,
  item: Unmarshalled<Item, object | undefined>,
  ...extra: []
): boolean {
  refuseExtra('matches', extra, ONE_CONDITION);
  return holds(conditionNode(condition), lazyReader(item));
}

/**
 * The terms that make a condition false on an item. Empty when it holds.
 * @example explain(N('age').ge(18), { age: 7 }) // [{ term: 'age >= 18', path: ['age'], actual: 7 }]
 */
export function explain<Item extends object | undefined = object>(
  condition: Condition<never>,
  item: Unmarshalled<Item, object | undefined>,
  ...extra: []
): FailedTerm[] {
  refuseExtra('explain', extra, ONE_CONDITION);
  const read = lazyReader(item);
  return failedTerms(conditionNode(condition), read);
}

export function failedTerms(node: ConditionNode, read: Reader): FailedTerm[] {
  return obstacles(node, true, read).map(([term, wanted]) => {
    const [path] = pathsIn(term);
    const actual = path && read(path);
    return {
      term: (wanted ? '' : 'NOT ') + print(term),
      path: [...(path ?? [])],
      actual: actual && asRead(actual, undefined, path),
    };
  });
}

export function holds(node: ConditionNode, read: Reader): boolean {
  return !obstacles(node, true, read).length;
}

/** The terms that keep a condition from having the value `wanted`, each with the value that it should have had. */
function obstacles(node: ConditionNode, wanted: boolean, read: Reader): [TermNode, boolean][] {
  switch (node.kind) {
    case 'parentheses':
      return obstacles(node.condition, wanted, read);
    case 'NOT':
      return obstacles(node.condition, !wanted, read);
    case 'AND':
    case 'OR': {
      const left = obstacles(node.left, wanted, read);
      const right = obstacles(node.right, wanted, read);
      const eitherWillDo = (node.kind === 'OR') === wanted;
      return eitherWillDo && !(left.length && right.length) ? [] : [...left, ...right];
    }
    default:
      return test(node, read) === wanted ? [] : [[node, wanted]];
  }
}

function test(term: TermNode, read: Reader): boolean {
  switch (term.kind) {
    case 'attribute_exists':
      return read(term.path.segments) !== undefined;
    case 'attribute_not_exists':
      return read(term.path.segments) === undefined;
    case 'BETWEEN': {
      const [subject, low, high] = [term.subject, term.low, term.high].map((each) => resolve(each, read));
      return compare(subject, low) >= 0 && compare(subject, high) <= 0;
    }
    case 'IN': {
      const subject = resolve(term.subject, read);
      const candidates = term.candidates.map((each) => resolve(each, read));
      return candidates.some((candidate) => equal(subject, candidate));
    }
    default:
      return testPair(resolve(term.left, read), term.kind, resolve(term.right, read));
  }
}

function testPair(left: MaybeValue, kind: ComparisonNode['kind'], right: MaybeValue): boolean {
  switch (kind) {
    case '=':
      return equal(left, right);
    case '<>':
      return !equal(left, right);
    case '<':
      return compare(left, right) < 0;
    case '<=':
      return compare(left, right) <= 0;
    case '>':
      return compare(left, right) > 0;
    case '>=':
      return compare(left, right) >= 0;
    case 'attribute_type':
      return right?.type === 'S' && left?.type === right.value;
    case 'begins_with':
      return search(left, right, 'startsWith');
    case 'contains':
      if (left?.type === 'L') return left.elements.some((element) => equal(element, right));
      if (isSetNode(left)) return left.members.some((member) => equal(member, right));
      return search(left, right, 'includes');
  }
}

function resolve(operand: OperandNode, read: Reader): MaybeValue {
  if (operand.kind === 'value') return operand;
  if (operand.kind === 'path') return read(operand.segments);
  // `size` is the only function in a condition.
  const size = operand.kind === 'size' ? sizeOf(resolve(operand.subject, read)) : undefined;
  return size === undefined ? undefined : capture(size, []);
}

function sizeOf(node: MaybeValue): number | undefined {
  if (node?.type === 'S' || node?.type === 'B') return node.value.length;
  if (node?.type === 'L') return node.elements.length;
  if (node?.type === 'M') return node.entries.size;
  return isSetNode(node) ? node.members.length : undefined;
}

/** Bytes are searched as text, one character each, which is far faster than a loop. */
function search(whole: MaybeValue, part: MaybeValue, method: 'startsWith' | 'includes'): boolean {
  if (whole?.type === 'S' && part?.type === 'S') return whole.value[method](part.value);
  return whole?.type === 'B' && part?.type === 'B' && byteText(whole.value)[method](byteText(part.value));
}
