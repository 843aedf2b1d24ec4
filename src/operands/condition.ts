import { CONDITION } from '../model/brands.js';
import { fail } from '../model/fail.js';
import { ALWAYS_FALSE, joinOptional, notNode, parenthesesNode } from '../model/grammar/conditions.js';
import { describe, isThenable } from '../model/javascript.js';
import type { ConditionNode } from '../model/nodes.js';
import { print } from '../model/print.js';
import { operandNode } from './arguments.js';
import { PASS_NONE, refuseExtra, refuseExtraButPosition } from './extra.js';
import { Printable, REFUSED_NAMES, REFUSED_TEXT } from './printable.js';
import type { Condition } from './types/expressions.js';

export const JOIN_CONDITIONS = 'Join the conditions with and(a, b) or or(a, b)';

class ConditionHandle extends Printable {
  declare readonly [CONDITION]: ConditionNode;
  readonly ConditionExpression = REFUSED_TEXT;
  readonly ExpressionAttributeNames = REFUSED_NAMES;

  constructor(node: ConditionNode) {
    super();
    this[CONDITION] = node;
  }

  and(...others: unknown[]): Condition | undefined {
    return join('AND', others, this[CONDITION]);
  }

  or(...others: unknown[]): Condition | undefined {
    return join('OR', others, this[CONDITION]);
  }

  negate(...extra: unknown[]): Condition {
    refuseExtra('negate', extra, PASS_NONE);
    return toCondition(notNode(this[CONDITION]));
  }

  toString(): string {
    return print(this[CONDITION]);
  }
}

export const toCondition = <T = unknown>(node: ConditionNode): Condition<T> =>
  new ConditionHandle(node) as unknown as Condition<T>;

export function conditionNode(input: unknown): ConditionNode {
  const node = (input as ConditionHandle | null | undefined)?.[CONDITION];
  if (!node) {
    const given = typeof input === 'boolean' ? `${input}` : describe(input);
    fail('invalid-operand', `use ${given} as a condition`, remedyFor(input));
  }
  return node;
}

export const optionalCondition = (input: unknown): ConditionNode | undefined =>
  input === undefined ? undefined : conditionNode(input);

function remedyFor(input: unknown): string {
  if (isThenable(input)) return 'Put await before it';
  if (Array.isArray(input)) return 'Join its conditions with and(...list) or or(...list)';
  if (operandNode(input)) return 'Say what must hold of it, as in eq(value) or exists()';
  if (typeof input === 'string' && input) {
    return 'To read the text of a condition, pass parseCondition(text, maps)';
  }
  if (!input && input !== undefined) {
    return 'For an optional condition, write a ternary: test ? condition : undefined';
  }
  return "Pass a condition, such as S('status').eq('active')";
}

/** Groups from the left, and skips `undefined`. */
function join(
  kind: 'AND' | 'OR',
  conditions: readonly unknown[],
  first?: ConditionNode,
): Condition | undefined {
  let joined = first;
  for (const condition of conditions) joined = joinOptional(joined, kind, optionalCondition(condition));
  return joined && toCondition(joined);
}

/**
 * Holds when all the conditions hold. Skips `undefined`. JavaScript's `a && b` would give `b` alone.
 * @example and(N('age').ge(18), name ? S('name').eq(name) : undefined) // #0 >= :0 AND #1 = :1
 */
export function and<T = unknown>(first: Condition<T>, ...others: (Condition<T> | undefined)[]): Condition<T>;
/** Holds when all the conditions hold. Skips `undefined`, and is `undefined` when none is left. */
export function and<T = unknown>(...conditions: (Condition<T> | undefined)[]): Condition<T> | undefined;
/** Holds when all the conditions hold, of which one is on several kinds of item. Skips `undefined`. */
export function and<Mixed extends Condition<never>>(first: Mixed, ...others: (Mixed | undefined)[]): Mixed;
export function and(...conditions: unknown[]): Condition | undefined {
  return join('AND', conditions);
}

/**
 * Holds when any of the conditions holds. Skips `undefined`; having none left is an error.
 * @example or(S('role').eq('admin'), BOOL('public').eq(true)) // #0 = :0 OR #1 = :1
 */
export function or<T = unknown>(...conditions: (Condition<T> | undefined)[]): Condition<T>;
/** Holds when any of the conditions holds, each of which is on its own kind of item. It fits a table of their union. */
export function or<Each extends (Condition<never> | undefined)[]>(
  ...conditions: Each
): NonNullable<Each[number]>;
export function or(...conditions: unknown[]): Condition {
  const joined = join('OR', conditions);
  if (!joined) {
    fail('empty-expression', 'use or() on no conditions', ALWAYS_FALSE);
  }
  return joined;
}

/**
 * Holds when the condition does not.
 * @example not(S('status').in('banned', 'gone')) // NOT #0 IN (:0, :1)
 */
export function not<T = unknown, Given extends Condition<never> = Condition<T>>(
  condition: Given,
  ...extra: []
): Given {
  refuseExtraButPosition('not', extra, JOIN_CONDITIONS);
  return toCondition<never>(notNode(conditionNode(condition))) as Given;
}

/**
 * Puts parentheses around a condition. Those that its meaning needs are added without this.
 * @example parenthesize(N('a').eq(1)) // (#0 = :0)
 */
export function parenthesize<T = unknown>(condition: Condition<T>, ...extra: []): Condition<T> {
  refuseExtraButPosition('parenthesize', extra, JOIN_CONDITIONS);
  return toCondition(parenthesesNode(conditionNode(condition)));
}
