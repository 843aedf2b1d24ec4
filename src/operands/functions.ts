// DynamoDB's functions as free functions, under the names that Java's builder gives them.
import { sumNode } from '../model/arithmetic.js';
import { capture } from '../model/capture.js';
import type { Numeric } from '../model/decimal.js';
import { fail } from '../model/fail.js';
import { functionNode } from '../model/grammar.js';
import type { AttributeType } from '../model/nodes.js';
import type { Path } from '../model/path.js';
import { setEach } from './action.js';
import { argument, operandNode, toPathNode } from './arguments.js';
import { OperandHandle } from './operand.js';
import type { Action, Computed, Condition, Operand, PathOperand } from './types/expressions.js';
import type { FallbackFor } from './types/operands.js';
import type { MapValue, Value } from './types/values.js';

function at(path: unknown): OperandHandle {
  return new OperandHandle(toPathNode(path));
}

/** Java's builder takes several values here, which a JavaScript caller would lose without a word. */
function refuseMore(name: string, more: readonly unknown[]): void {
  if (more.length)
    fail('invalid-operand', `use over two arguments in ${name}`, 'Pass the values as one array or Set');
}

/**
 * Holds when the attribute exists, even as NULL.
 * @example attribute_exists('id') // attribute_exists(#0)
 */
export function attribute_exists<T = unknown>(path: Path | PathOperand<T>): Condition<T> {
  return at(path).exists() as Condition<T>;
}

/**
 * Holds when the attribute is missing. On a key attribute, that means the item is new.
 * @example attribute_not_exists('id') // attribute_not_exists(#0)
 */
export function attribute_not_exists<T = unknown>(path: Path | PathOperand<T>): Condition<T> {
  return at(path).notExists() as Condition<T>;
}

/**
 * Holds when the attribute exists and has the given type.
 * @example attribute_type('tags', 'SS') // attribute_type(#0, :0)
 */
export function attribute_type<T = unknown>(path: Path | PathOperand<T>, type: AttributeType): Condition<T> {
  return at(path).hasType(type) as Condition<T>;
}

/**
 * The attribute's value, or the fallback when it is missing. The result has the fallback's type.
 * @example N('n').set(if_not_exists('n', 0).plus(1)) // SET #0 = if_not_exists(#0,:0) + :1
 */
export function if_not_exists<
  F extends Value | Operand<never, AttributeType, unknown, 'path' | 'fallback'>,
  T = unknown,
>(path: Path | PathOperand<T>, fallback: F, ...more: []): FallbackFor<T, F> {
  refuseMore('if_not_exists', more);
  return at(path).ifNotExists(fallback) as never;
}

/**
 * An array's elements, followed by the list at `path`. An array before a string or an operand is always
 * taken for values: to append to a path in segments, pass `L(segments)`.
 * @example L('log').set(list_append(['first'], L('log'))) // SET #0 = list_append(:0, #0)
 */
export function list_append<T = unknown>(
  head: readonly Value[],
  path: string | Operand<T, 'L', unknown, 'path' | 'fallback'>,
): Computed<T, 'L', never>;
/**
 * The list at `path`, followed by an array's elements, one value, or another list.
 * @example L('log').set(list_append('log', 'paid')) // SET #0 = list_append(#0, :0)
 */
export function list_append<T = unknown>(
  path: Path | Operand<T, 'L', unknown, 'path' | 'fallback'>,
  tail: Value | Operand<T, 'L', unknown, 'path' | 'fallback'>,
): Computed<T, 'L', never>;
export function list_append(first: unknown, second: unknown, ...more: unknown[]): unknown {
  refuseMore('list_append', more);
  if (Array.isArray(first) && (typeof second === 'string' || operandNode(second))) {
    const tail = operandNode(second) ?? toPathNode(second);
    return new OperandHandle(functionNode('list_append', [argument(tail, first, 'L'), tail]));
  }
  return new OperandHandle(operandNode(first) ?? toPathNode(first)).listAppend(second);
}

/**
 * The difference of two numbers, for when the left one is a value.
 * @example N('left').set(minus(100, N('used'))) // SET #0 = :0 - #1
 */
export function minus<T = unknown>(
  left: Numeric | Operand<T, 'N', unknown, 'path' | 'fallback'>,
  right: Numeric | Operand<T, 'N', unknown, 'path' | 'fallback'>,
): Computed<T, 'N', never> {
  const subject = operandNode(left) ?? operandNode(right) ?? capture(left, []);
  return new OperandHandle(
    sumNode(argument(subject, left, 'N'), '-', argument(subject, right, 'N')),
  ) as never;
}

/**
 * Removes an attribute, a map entry or a list element.
 * @example remove('draft') // REMOVE #0
 */
export function remove<T = unknown>(path: Path | PathOperand<T>): Action<T> {
  return at(path).remove() as Action<T>;
}

/**
 * One SET for each own key, taken literally. Skips `undefined`, stores `null` as NULL,
 * and removes the attribute for an empty set.
 * @example setAll({ name: 'Ada', age: undefined }) // SET #0 = :0
 */
export function setAll(object: MapValue): Action[] {
  return setEach(object);
}
