// `expiring`: DynamoDB deletes an expired item days late, so until then the table takes it to be missing.

import { holds } from '../../evaluate/condition.js';
import { fail, named } from '../../model/fail.js';
import { allOf, comparisonNode, junctionNode, notNode } from '../../model/grammar/conditions.js';
import { describe, isDate } from '../../model/javascript.js';
import type { ConditionNode, Node } from '../../model/nodes.js';
import { attributeName, fromSegments } from '../../model/path.js';
import { isSamePath } from '../../model/segments.js';
import { childrenOf, targetOf } from '../../model/tree.js';
import { capture } from '../../model/values/capture.js';
import type { Description, Expiry } from '../definition/config.js';
import type { Rule } from '../definition/rule.js';
import { checkOptions } from '../support/options.js';
import { type ActionSlot, readClock } from '../support/tokens/clocks.js';
import { wireReader } from '../support/wire/from-wire.js';
import type { WireItem } from '../support/wire/to-wire.js';

const systemTime = (): Date => new Date();

export function expiryOf(
  name: unknown,
  options: { readonly now?: () => unknown },
  extra: readonly unknown[],
): Expiry {
  const attribute = attributeName(name);
  checkOptions('expiring', options, ['now'], extra);
  return { attribute, now: options.now ?? systemTime };
}

/** Tells which items have expired at one moment. They count as missing. */
export interface Expired {
  /** Holds for an expired item. */
  readonly condition: ConditionNode;
  holdsFor(item: WireItem): boolean;
  /**
   * Rewrites a write's condition so that DynamoDB, too, takes an expired item to be missing. An update is never applied
   * to such an item, since that would keep its old attributes.
   */
  guard(condition: ConditionNode | undefined, isUpdate: boolean): ConditionNode | undefined;
}

/** For an action of a transaction, now is when that action was first sent under its token. */
export const expiredNow = ({ expiry }: Description, slot?: ActionSlot): Expired | undefined =>
  expiry && readClock(slot, 'expiring', expiry.now, (time) => expiredBy(expiry, secondsOf(expiry, time)));

export const unlessExpired = (
  item: WireItem | undefined,
  expired: Expired | undefined,
): WireItem | undefined => (item && expired?.holdsFor(item) ? undefined : item);

export function expiryRule({ expiry }: Description): Rule | undefined {
  if (!expiry) return undefined;
  return {
    testedAttributes: [expiry.attribute],
    checkPut: (valueFor) => checkIsSeconds(expiry, valueFor(expiry.attribute)),
    checkActions(actions) {
      for (const action of actions) {
        if (isSamePath(targetOf(action), [expiry.attribute])) checkIsSeconds(expiry, action.source);
      }
    },
  };
}

/** In milliseconds, a date from 2002 to 2199. Other large numbers, such as `Number.MAX_SAFE_INTEGER`, mean "never". */
const isLikelyMilliseconds = (ttl: number): boolean => ttl >= Date.UTC(2002, 0) && ttl < Date.UTC(2200, 0);

/**
 * A TTL in milliseconds would never expire, so it is refused. In `ttl - 1700000000000` the number is let through, since
 * that may repair such a TTL.
 */
function checkIsSeconds(expiry: Expiry, source: Node | undefined): void {
  if (!source) return;
  if (source.kind !== 'value') {
    for (const part of source.kind === '-' ? [source.left] : childrenOf(source)) checkIsSeconds(expiry, part);
  } else if (source.type === 'N' && isLikelyMilliseconds(Number(source.value))) {
    fail(
      'invalid-value',
      `take ${named([expiry.attribute])} for seconds since 1970: it looks like a date in milliseconds, and would never expire`,
      'Store seconds; for "never", leave the attribute out',
      [expiry.attribute],
    );
  }
}

function secondsOf({ attribute }: Expiry, time: unknown): number {
  if (!isDate(time) || Number.isNaN(time.getTime())) {
    fail('invalid-value', `use ${describe(time)} as the time in expiring()`, 'Let now return a valid Date', [
      attribute,
    ]);
  }
  return time.getTime() / 1000;
}

function expiredBy({ attribute }: Expiry, seconds: number): Expired {
  const expired = comparisonNode(fromSegments([attribute]), '<=', capture(seconds, [attribute]));
  return {
    condition: expired,
    holdsFor: (item) => holds(expired, wireReader(item)),
    guard(condition, isUpdate) {
      // A write that would succeed on a missing item also succeeds on an expired one, whatever that holds.
      const takesOver = !isUpdate && (!condition || holds(condition, () => undefined));
      return takesOver
        ? condition && junctionNode(condition, 'OR', expired)
        : allOf([condition, notNode(expired)]);
    },
  };
}
