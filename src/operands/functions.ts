// DynamoDB's functions as free functions, under the names that Java's builder gives them.

import { checkedSumNode, joinNode } from '../model/grammar/functions.js';
import type { Path } from '../model/path.js';
import type { AttributeType } from '../model/types.js';
import { capture } from '../model/values/capture.js';
import type { Numeric } from '../model/values/decimal.js';
import { operandNode, toOperand, toPathNode } from './arguments.js';
import { isPositionAlone, ONE_PATH, refuseExtra, refuseExtraButPosition } from './extra.js';
import { OperandHandle } from './operand.js';
import { setAllOptions, setEach } from './set-each.js';
import type { Action, ActionList, Computed, Condition, Operand, PathOperand } from './types/expressions.js';
import type { FromArguments } from './types/generic.js';
import type { Arithmetic, Concatenation } from './types/operands.js';
import type { SetAllOptions } from './types/patches.js';
import type { MapValue, TypeOf, Value } from './types/values.js';

/** What `if_not_exists` returns for a fallback of type `F`. */
type FallbackFor<T, F> = Operand<T, FallbackType<F>, never, 'fallback'> &
  ([FallbackType<F>] extends ['N']
    ? Arithmetic<T, Numeric>
    : [FallbackType<F>] extends ['L']
      ? Concatenation<T, readonly unknown[]>
      : unknown);

type FallbackType<F> = F extends Operand<never, infer K, unknown, unknown> ? K : TypeOf<F>;

/** For the calls in which Java's builder takes several values. */
const PASS_AS_ONE = 'Pass the values as one array or Set';

const at = (path: unknown): OperandHandle => new OperandHandle(toPathNode(path));

/**
 * Holds when the attribute exists, even as NULL.
 * @example attribute_exists('id') // attribute_exists(#0)
 */
export function attribute_exists<T = unknown>(
  path: Path | PathOperand<T>,
  ...extra: []
): Condition<FromArguments<T>> {
  refuseExtraButPosition('attribute_exists', extra, ONE_PATH);
  return at(path).exists();
}

/**
 * Holds when the attribute is missing. On a key attribute, that means the item is new.
 * @example attribute_not_exists('id') // attribute_not_exists(#0)
 */
export function attribute_not_exists<T = unknown>(
  path: Path | PathOperand<T>,
  ...extra: []
): Condition<FromArguments<T>> {
  refuseExtraButPosition('attribute_not_exists', extra, ONE_PATH);
  return at(path).notExists();
}

/**
 * Holds when the attribute exists and has the given type.
 * @example attribute_type('tags', 'SS') // attribute_type(#0, :0)
 */
export function attribute_type<T = unknown>(
  path: Path | PathOperand<T>,
  type: AttributeType,
  ...extra: []
): Condition<FromArguments<T>> {
  refuseExtra('attribute_type', extra, 'Test each type on its own, and join the tests with or()');
  return at(path).hasType(type);
}

/**
 * The attribute's value, or the fallback when it is missing. The result has the fallback's type.
 * @example N('n').set(if_not_exists('n', 0).plus(1)) // SET #0 = if_not_exists(#0,:0) + :1
 */
export function if_not_exists<
  F extends Value | Operand<never, AttributeType, unknown, 'path' | 'fallback'>,
  T = unknown,
>(path: Path | PathOperand<T>, fallback: F, ...extra: []): FallbackFor<FromArguments<T>, F> {
  refuseExtra('if_not_exists', extra, PASS_AS_ONE);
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
): Computed<FromArguments<T>, 'L', never>;
/**
 * The list at `path`, followed by an array's elements, one value, or another list.
 * @example L('log').set(list_append('log', 'paid')) // SET #0 = list_append(#0, :0)
 */
export function list_append<T = unknown>(
  path: Path | Operand<T, 'L', unknown, 'path' | 'fallback'>,
  tail: Value | Operand<T, 'L', unknown, 'path' | 'fallback'>,
): Computed<FromArguments<T>, 'L', never>;
export function list_append(first: unknown, second: unknown, ...extra: unknown[]): unknown {
  refuseExtra('list_append', extra, PASS_AS_ONE);
  if (Array.isArray(first) && (typeof second === 'string' || operandNode(second))) {
    const tail = operandNode(second) ?? toPathNode(second);
    return new OperandHandle(joinNode(toOperand(first, tail, 'L'), tail));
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
  ...extra: []
): Computed<FromArguments<T>, 'N', never> {
  refuseExtra(
    'minus',
    extra,
    'DynamoDB allows one subtraction in an action, so work out the rest beforehand',
  );
  const subject = operandNode(left) ?? operandNode(right) ?? capture(left, []);
  return new OperandHandle(
    checkedSumNode(toOperand(left, subject, 'N'), '-', toOperand(right, subject, 'N')),
  ) as never;
}

/**
 * Removes an attribute, a map entry or a list element.
 * @example remove('draft') // REMOVE #0
 */
export function remove<T = unknown>(path: Path | PathOperand<T>, ...extra: []): Action<FromArguments<T>> {
  refuseExtraButPosition('remove', extra, `${ONE_PATH}, as in paths.map(remove)`);
  return at(path).remove();
}

/**
 * As `setAll` without options, but `null` may remove, or each field may be set only where it is missing.
 * @example setAll({ name: 'Ada', nickname: null }, { removeNulls: true }) // SET #0 = :0 REMOVE #1
 */
export function setAll(object: MapValue, options: SetAllOptions | undefined): ActionList;
/**
 * One SET for each own key, taken literally. Skips `undefined`, stores `null` as NULL,
 * and removes the attribute for an empty set.
 * @example setAll({ name: 'Ada', age: undefined }) // SET #0 = :0
 */
export function setAll(object: MapValue): ActionList;
export function setAll(object: MapValue, ...rest: unknown[]): ActionList {
  return setEach(object, [], isPositionAlone(rest) ? {} : setAllOptions(rest));
}
