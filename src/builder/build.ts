// The spec of each kind of request, from its nodes. The builder and the one-call functions both end here.

import { fail } from '../model/fail.js';
import type { ActionNode, ConditionNode, PathNode } from '../model/nodes.js';
import { toPlain } from '../model/values/plain.js';
import { checkFilter, keyTerms } from './key-condition.js';
import { type Parts, render, renderWrite } from './render.js';
import type {
  AnySpec,
  ConditionCheckExpressionSpec,
  QueryExpressionSpec,
  UpdateItemExpressionSpec,
} from './specs.js';

type Optional = ConditionNode | undefined;

export const build = (parts: Parts): AnySpec => render(parts, toPlain) as AnySpec;

export function buildUpdate(actions: readonly ActionNode[], condition: Optional): UpdateItemExpressionSpec {
  if (!actions.length) {
    fail(
      'empty-expression',
      'build an update without an action',
      'Add one, or skip the request if there may be none',
    );
  }
  return renderWrite({ actions, condition }, toPlain) as UpdateItemExpressionSpec;
}

export function buildCheck(condition: Optional): ConditionCheckExpressionSpec {
  if (!condition)
    fail(
      'empty-expression',
      'build a condition check without a condition',
      'Add one, or leave the check out',
    );
  return build({ condition }) as ConditionCheckExpressionSpec;
}

export function buildQuery(
  keyCondition: Optional,
  filter: Optional,
  projections: readonly PathNode[],
): QueryExpressionSpec {
  const terms = keyCondition && keyTerms(keyCondition);
  if (terms && filter) checkFilter(filter, terms);
  return build({ keyCondition, filter, projections });
}
