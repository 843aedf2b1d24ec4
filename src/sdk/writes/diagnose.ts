// Which part of a write's condition DynamoDB refused.

import { failedTerms, holds } from '../../evaluate/condition.js';
import type { FailedTerm } from '../../model/error.js';
import type { ConditionNode } from '../../model/nodes.js';
import { unlessExpired } from '../definition/expiry.js';
import { kindGuard } from '../definition/kinds.js';
import type { Item } from '../extensions/extension.js';
import { fromWire, wireReader } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import { guardsOf, type Prepared } from './hooks.js';
import type { Draft } from './intake.js';
import { dated } from './request.js';

/** What of a write explains its refusal. */
export type Refused = Pick<Prepared, 'config' | 'write' | 'guards' | 'expects' | 'expired'>;

export interface Refusal {
  /** The guard that failed. */
  readonly guard: keyof Prepared['guards'];
  readonly stored: WireItem | undefined;
  /** Whether it has expired, and so counts as absent. */
  readonly isExpired: boolean;
  /** The item as the caller gets it. */
  readonly item: Item | undefined;
  readonly failed: readonly FailedTerm[];
}

/** What the caller asked of the item, before any extension. */
export const askedOf = (draft: Draft): Refused => dated({ ...draft, guards: guardsOf(draft, true) });

/** The caller's own condition comes before the lock: while it fails, no retry can help. */
const ORDER = ['existence', 'kind', 'condition', 'lock', 'assumption'] as const;

const guardsIn = ({ guards }: Refused): Refusal['guard'][] => ORDER.filter((each) => guards[each]);

function refusalBy(
  guard: Refusal['guard'],
  { config, expired }: Refused,
  stored: WireItem | undefined,
): Refusal {
  const counted = unlessExpired(stored, expired);
  return {
    guard,
    stored,
    isExpired: counted !== stored,
    item: counted && fromWire(counted, config.numbers),
    failed: [],
  };
}

/** The first guard that does not hold on the stored item, if there is one. */
export function failingGuard(write: Refused, stored: WireItem | undefined): Refusal | undefined {
  const read = wireReader(unlessExpired(stored, write.expired));
  for (const guard of ORDER) {
    const node = write.guards[guard];
    if (!node || holds(node, read)) continue;
    // Of the kind's guard, only the test of the kind is the caller's.
    const shown = guard === 'kind' ? (kindGuard(write.config, false) as ConditionNode) : node;
    return {
      ...refusalBy(guard, write, stored),
      failed: guard === 'assumption' ? [] : failedTerms(shown, read),
    };
  }
  return undefined;
}

/** Explains a refusal that DynamoDB has made, even where the item that it gave shows no cause. */
export function diagnose(write: Refused, stored: WireItem | undefined): Refusal {
  const failing = failingGuard(write, stored);
  if (failing) return failing;
  const last = guardsIn(write).at(-1) ?? 'condition';
  const refusal = refusalBy(write.expects === 'new' ? 'existence' : last, write, stored);
  // An update assumes that the item has not expired.
  return refusal.isExpired ? { ...refusal, guard: 'assumption' } : refusal;
}

/** For an item that was read after the refusal. If every guard holds by now, another writer has come between. */
export const diagnoseLater = (write: Refused, stored: WireItem | undefined): Refusal =>
  failingGuard(write, stored) ?? refusalBy('assumption', write, stored);

/** Whether an expired item may be all that stands in the way of an update, which then has to make the item anew. */
export const mayMeetExpired = (write: Refused): boolean =>
  write.expired !== undefined && write.write.operation === 'update' && !failingGuard(write, undefined);

/** Without the item, only a guard that stands alone is known to have failed. */
export function undiagnosed(write: Refused): Refusal {
  const [guard, another] = guardsIn(write);
  return refusalBy(guard && !another && !mayMeetExpired(write) ? guard : 'condition', write, undefined);
}

export function codeOf(
  { expects }: Refused,
  { guard }: Refusal,
): 'item-exists' | 'item-missing' | 'version-conflict' | 'condition-failed' {
  if (guard === 'existence') return expects === 'new' ? 'item-exists' : 'item-missing';
  return guard === 'lock' || guard === 'assumption' ? 'version-conflict' : 'condition-failed';
}
