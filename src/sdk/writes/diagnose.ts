// Finds out which part of a write's condition made DynamoDB refuse it.

import { failedTerms, holds } from '../../evaluate/condition.js';
import type { FailedTerm } from '../../model/error.js';
import { allOf } from '../../model/grammar/conditions.js';
import { kindConditions } from '../rules/kinds.js';
import { wireReader } from '../support/wire/from-wire.js';
import type { WireItem } from '../support/wire/to-wire.js';
import type { Change, Guards } from './change.js';
import type { Intent } from './intent.js';
import { type KnownState, knownAs, MISSING } from './item-state.js';
import type { WriteRequest } from './write-request.js';

/** DynamoDB's refusal of a write whose condition failed. */
export interface Refusal {
  /** The stored item, or `undefined` if there is none or it is not known. */
  readonly item: WireItem | undefined;
  /** Under `explain: false`, DynamoDB's error does not carry the item, and it may not be read either. */
  readonly itemFrom: 'error' | 'later read' | 'nowhere';
}

/** A refusal with the item that DynamoDB sent along, if the table asked for it. */
export const refusalWith = ({ change }: WriteRequest, item: WireItem | undefined): Refusal =>
  change.intent.config.explains ? { item, itemFrom: 'error' } : { item: undefined, itemFrom: 'nowhere' };

/** Why a write was refused. */
export interface Diagnosis {
  /** The guard that failed. `assumption` means that the write may succeed if it is planned again. */
  readonly guard: keyof Guards;
  /** The terms that did not hold. The table's own assumptions are left out. */
  readonly failed: readonly FailedTerm[];
  readonly stored: KnownState;
}

/** If both the caller's condition and the lock fail, the error names the condition, since a retry would not help. */
const GUARD_ORDER = ['existence', 'kind', 'condition', 'lock', 'assumption'] as const;

export const guardsIn = ({ guards }: Change): (keyof Guards)[] => GUARD_ORDER.filter((name) => guards[name]);

export function diagnose(request: WriteRequest, { item, itemFrom }: Refusal): Diagnosis {
  const { change, expired } = request;
  const guards = guardsIn(change);
  if (itemFrom === 'nowhere') {
    // Without the item, the guard that failed is known only if there is just one.
    const isAlone = guards.length === 1 && !mayHaveMetExpiredItem(request);
    return {
      guard: request.failedOnRead ?? ((isAlone && guards[0]) || 'condition'),
      failed: [],
      stored: MISSING,
    };
  }
  const stored = knownAs(item, expired);
  const failing = failingGuard(change, stored);
  if (failing) return failing;
  // Every guard holds. So another writer has changed the item since, or an update assumed that it had not expired.
  if (itemFrom === 'later read' || stored.state === 'expired')
    return { guard: 'assumption', failed: [], stored };
  // An emulator such as dynalite has refused the write without returning the item.
  return {
    guard: change.intent.expects === 'new' ? 'existence' : (guards.at(-1) ?? 'condition'),
    failed: [],
    stored,
  };
}

/** The first guard that does not hold on the stored item, if there is one. */
export function failingGuard({ intent, guards }: Change, stored: KnownState): Diagnosis | undefined {
  const read = wireReader(stored.item);
  for (const guard of GUARD_ORDER) {
    const condition = guards[guard];
    if (!condition || holds(condition, read)) continue;
    // The guard reads `type = 'order' OR attribute_not_exists(pk)`, and the error shows only its first half.
    const shown = guard === 'kind' ? allOf(kindConditions(intent.config)) : condition;
    return { guard, failed: shown && guard !== 'assumption' ? failedTerms(shown, read) : [], stored };
  }
  return undefined;
}

/** Whether an update may have failed only because its item has expired. It then has to create the item anew. */
export const mayHaveMetExpiredItem = ({ change, expired }: WriteRequest): boolean =>
  expired !== undefined && change.write.operation === 'update' && !failingGuard(change, MISSING);

export function codeOf(
  { expects }: Intent,
  { guard }: Diagnosis,
): 'item-exists' | 'item-missing' | 'version-conflict' | 'condition-failed' {
  if (guard === 'existence') return expects === 'new' ? 'item-exists' : 'item-missing';
  return guard === 'lock' || guard === 'assumption' ? 'version-conflict' : 'condition-failed';
}

/** Whether DynamoDB's message says that a map is missing which the plan has seen, and so another writer has removed it. */
export const hasLostParent = ({ change }: WriteRequest, message: string | undefined): boolean =>
  change.foundParents === true && /path .*invalid for update/i.test(message ?? '');
