// The builder in one call: each function gives the spec of one of its build methods.

import { actionNodes } from '../operands/action.js';
import { optionalCondition } from '../operands/condition.js';
import { refuseExtra } from '../operands/extra.js';
import type { Actions, ConditionOn } from '../operands/types/expressions.js';
import { buildUpdate } from './build.js';
import type { UpdateItemExpressionSpec } from './specs.js';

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
