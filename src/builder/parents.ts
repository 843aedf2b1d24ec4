// `forParents`: the updates that make the maps which another update writes into.

import { setIfMissing } from '../model/grammar/actions.js';
import { unlessRefused } from '../model/is-error.js';
import type { ActionNode, ConditionNode } from '../model/nodes.js';
import { fromSegments } from '../model/path.js';
import { pathText, type Segments } from '../model/segments.js';
import { targetOf } from '../model/tree.js';
import { mapNode } from '../model/values/make.js';
import { actionNodes } from '../operands/action.js';
import { optionalCondition } from '../operands/condition.js';
import { refuseExtra } from '../operands/extra.js';
import type { Actions, ConditionOn } from '../operands/types/expressions.js';
import { buildUpdate } from './build.js';
import { ACTIONS_AND_CONDITION } from './one-call.js';
import { checkNoOverlap } from './overlap.js';
import type { UpdateItemExpressionSpec } from './specs.js';

/**
 * The specs that make every map above the targets of these actions, outermost first. Send them in order, and then the
 * update. They overwrite nothing, so they are safe to repeat and to race. Each carries the condition.
 * @example forParents(N('usage.monday.exports').add(1))
 * // [{ UpdateExpression: 'SET #0 = if_not_exists(#0,:0)', … }, { UpdateExpression: 'SET #0.#1 = if_not_exists(#0.#1,:0)', … }]
 */
export function forParents<T = unknown>(
  actions: Actions<T> | readonly Actions<T>[],
  condition?: ConditionOn<T> | undefined,
  ...extra: []
): UpdateItemExpressionSpec[] {
  refuseExtra('forParents', extra, ACTIONS_AND_CONDITION);
  const [nodes, guard] = [actionNodes(actions), optionalCondition(condition)];
  // No map should be made for an update that can never be sent.
  checkNoOverlap(nodes);
  return mapsByDepth(nodes).flatMap((maps) =>
    specsThatFit(
      [...maps.values()].map((at) => setIfMissing(fromSegments(at), mapNode())),
      guard,
    ),
  );
}

/** One update cannot write both a map and a path inside it, so each depth needs its own. The array may have gaps. */
function mapsByDepth(actions: readonly ActionNode[]): Map<string, Segments>[] {
  const byDepth: Map<string, Segments>[] = [];
  for (const target of actions.map(targetOf)) {
    for (let depth = 1; depth < target.length; depth++) {
      // In `a[0].b`, `a` is a list. A new `a[0]` would be appended to it, and so not be where its index says.
      if (typeof target[depth] === 'number' || typeof target[depth - 1] === 'number') continue;
      const at = target.slice(0, depth);
      byDepth[depth] = (byDepth[depth] ?? new Map()).set(pathText(at), at);
    }
  }
  return byDepth;
}

/** Halves the actions until they fit into the limits of an expression. */
function specsThatFit(
  actions: readonly ActionNode[],
  condition: ConditionNode | undefined,
): UpdateItemExpressionSpec[] {
  if (actions.length === 1) return [buildUpdate(actions, condition)];
  const whole = unlessRefused(() => buildUpdate(actions, condition));
  if (whole) return [whole];
  const half = Math.ceil(actions.length / 2);
  return [actions.slice(0, half), actions.slice(half)].flatMap((part) => specsThatFit(part, condition));
}
