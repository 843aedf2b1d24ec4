import { fail } from '../model/fail.js';
import { compound } from '../model/grammar.js';
import type { ConditionNode } from '../model/nodes.js';
import { print } from '../model/print.js';
import { CONDITION } from './brands.js';
import type { Condition } from './types/expressions.js';

class ConditionHandle {
  declare readonly [CONDITION]: ConditionNode;

  constructor(node: ConditionNode) {
    this[CONDITION] = node;
  }

  and(...others: unknown[]): Condition {
    return toCondition(join('AND', others, this[CONDITION]) as ConditionNode);
  }

  or(...others: unknown[]): Condition {
    return toCondition(join('OR', others, this[CONDITION]) as ConditionNode);
  }

  negate(): Condition {
    return toCondition(compound('NOT', [this[CONDITION]]));
  }

  toString(): string {
    return print(this[CONDITION]);
  }
}

export const toCondition = <T = unknown>(node: ConditionNode): Condition<T> =>
  new ConditionHandle(node) as unknown as Condition<T>;

export const conditionNode = (input: unknown): ConditionNode =>
  (input as ConditionHandle)?.[CONDITION] ??
  fail('invalid-operand', `use type ${typeof input}`, 'Pass a condition');

/** Groups from the left, and skips `undefined`. */
export const join = (
  kind: 'AND' | 'OR',
  conditions: readonly unknown[],
  joined?: ConditionNode,
): ConditionNode | undefined => {
  for (const condition of conditions) {
    if (condition !== undefined)
      joined = joined ? compound(kind, [joined, conditionNode(condition)]) : conditionNode(condition);
  }
  return joined;
};

/** DynamoDB refuses doubled parentheses. */
export const group = (node: ConditionNode): ConditionNode =>
  node.kind === '()' ? node : compound('()', [node], 0);

/**
 * Holds when all the conditions hold. Skips `undefined`.
 * @example and(N('age').ge(18), name ? S('name').eq(name) : undefined) // #0 >= :0 AND #1 = :1
 */
export function and<T = unknown>(first: Condition<T>, ...others: (Condition<T> | undefined)[]): Condition<T>;
/** Holds when all the conditions hold. Skips `undefined`, and is `undefined` when none is left. */
export function and<T = unknown>(...conditions: (Condition<T> | undefined)[]): Condition<T> | undefined;
export function and(...conditions: unknown[]): Condition | undefined {
  const node = join('AND', conditions);
  return node && toCondition(node);
}

/**
 * Holds when any of the conditions holds. Skips `undefined`; having none left is an error.
 * @example or(S('role').eq('admin'), BOOL('public').eq(true)) // #0 = :0 OR #1 = :1
 */
export function or<T = unknown>(...conditions: (Condition<T> | undefined)[]): Condition<T> {
  return toCondition(
    join('OR', conditions) ??
      fail('empty-expression', 'use OR on no conditions', 'Nothing would match, so skip the request'),
  );
}

/**
 * Holds when the condition does not.
 * @example not(S('status').in('banned', 'gone')) // NOT #0 IN (:0, :1)
 */
export function not<T = unknown>(condition: Condition<T>): Condition<T> {
  return toCondition(compound('NOT', [conditionNode(condition)]));
}

/**
 * Puts parentheses around a condition. Those that its meaning needs are added without this.
 * @example parenthesize(N('a').eq(1)) // (#0 = :0)
 */
export function parenthesize<T = unknown>(condition: Condition<T>): Condition<T> {
  return toCondition(group(conditionNode(condition)));
}
