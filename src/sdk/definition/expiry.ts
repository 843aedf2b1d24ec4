// DynamoDB deletes an expired item days late, so until then the table takes it to be absent.

import { holds } from '../../evaluate/condition.js';
import { fail } from '../../model/fail.js';
import { allOf, comparisonNode, junctionNode, notNode } from '../../model/grammar/conditions.js';
import { describe, isDate } from '../../model/javascript.js';
import type { ConditionNode } from '../../model/nodes.js';
import { checkName, fromSegments } from '../../model/path.js';
import { capture } from '../../model/values/capture.js';
import { checkOptions } from '../options/check.js';
import { sameFor } from '../tokens/memory.js';
import { wireReader } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import type { Expiry, TableConfig } from './config.js';

export function expiryOf(
  attribute: unknown,
  options: { readonly now?: () => unknown },
  extra: readonly unknown[],
): Expiry {
  checkName(attribute, [], 'invalid-path');
  checkOptions('expiring', options, ['now'], extra);
  return { attribute: attribute as string, now: options.now ?? (() => new Date()) };
}

/** Holds for an item that has expired by now. Under a token, now is when its transaction was first sent. */
export function expiredNow({ expiry, name }: TableConfig, token?: string): ConditionNode | undefined {
  if (!expiry) return undefined;
  const at = [expiry.attribute];
  const seconds = sameFor(token, ['expiring', name], () => {
    const now = expiry.now();
    if (!isDate(now) || Number.isNaN(now.getTime())) {
      fail(
        'invalid-value',
        `use ${describe(now)} as the time in expiring()`,
        'Let now return a valid Date',
        at,
      );
    }
    return now.getTime() / 1000;
  });
  return comparisonNode(fromSegments(at), '<=', capture(seconds, at));
}

/** The item, unless `expired` holds for it. */
export const unlessExpired = (
  item: WireItem | undefined,
  expired: ConditionNode | undefined,
): WireItem | undefined => (item && expired && holds(expired, wireReader(item)) ? undefined : item);

/**
 * The condition of a write under which an expired item is a missing one. `takesOver` is whether the write can be sent
 * onto such an item as it is, which an update cannot, since it would keep the old attributes.
 */
export function asIfAbsent(
  condition: ConditionNode | undefined,
  expired: ConditionNode,
  takesOver: boolean,
): ConditionNode | undefined {
  const holdsIfAbsent = !condition || holds(condition, () => undefined);
  if (takesOver && holdsIfAbsent) return condition && junctionNode(condition, 'OR', expired);
  return allOf([condition, notNode(expired)]);
}
