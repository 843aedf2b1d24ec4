// The builder in one call: each function gives the spec of one of its build methods.

import { actionNodes } from '../operands/action.js';
import { JOIN_CONDITIONS, optionalCondition } from '../operands/condition.js';
import { refuseExtra, refuseExtraButPosition } from '../operands/extra.js';
import type { Actions, ConditionOn } from '../operands/types/expressions.js';
import { build, buildCheck, buildUpdate } from './build.js';
import type {
  ConditionCheckExpressionSpec,
  DeleteItemExpressionSpec,
  PutItemExpressionSpec,
  UpdateItemExpressionSpec,
} from './specs.js';

/**
 * The spec of an UpdateItem, or of a transaction's Update. `actions` is one action, or an array of them.
 * @example forUpdate(N('visits').add(1), S('status').ne('banned'))
 * // { UpdateExpression: 'ADD #0 :0', ConditionExpression: '#1 <> :1', … }
 */
export function forUpdate<T = unknown>(
  actions: Actions<T>,
  condition?: ConditionOn<T> | undefined,
  ...extra: []
): UpdateItemExpressionSpec {
  refuseExtra('forUpdate', extra, 'Put the actions into one array, and join the conditions with and(a, b)');
  return buildUpdate(actionNodes(actions), optionalCondition(condition));
}

/**
 * The spec of a PutItem, or of a transaction's Put. For `undefined` it is `{}`.
 * @example forPut(S('id').notExists())
 * // { ConditionExpression: 'attribute_not_exists(#0)', … }
 */
export function forPut<T = unknown>(
  condition: ConditionOn<T> | undefined,
  ...extra: []
): PutItemExpressionSpec {
  refuseExtraButPosition('forPut', extra, JOIN_CONDITIONS);
  return build({ condition: optionalCondition(condition) });
}

/**
 * The spec of a DeleteItem, or of a transaction's Delete. For `undefined` it is `{}`.
 * @example forDelete(S('owner').eq('me'))
 * // { ConditionExpression: '#0 = :0', … }
 */
export function forDelete<T = unknown>(
  condition: ConditionOn<T> | undefined,
  ...extra: []
): DeleteItemExpressionSpec {
  refuseExtraButPosition('forDelete', extra, JOIN_CONDITIONS);
  return build({ condition: optionalCondition(condition) });
}

/**
 * The spec of a transaction's ConditionCheck.
 * @example forCheck(N('stock').ge(2))
 * // { ConditionExpression: '#0 >= :0', … }
 */
export function forCheck<T = unknown>(condition: ConditionOn<T>, ...extra: []): ConditionCheckExpressionSpec {
  refuseExtraButPosition('forCheck', extra, JOIN_CONDITIONS);
  return buildCheck(optionalCondition(condition));
}
