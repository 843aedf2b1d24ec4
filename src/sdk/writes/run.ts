// The driver of a single write: plan, send, and plan again if another writer came between.

import { fetchCurrent } from '../reads/get.js';
import { isTemporary } from '../requests/sdk-errors.js';
import { backOff } from '../requests/waiting.js';
import { expiredNow } from '../rules/expiry.js';
import type { WireItem } from '../support/wire/to-wire.js';
import type { Change } from './change.js';
import { diagnose, failingGuard } from './diagnose.js';
import { withItemIfNeeded } from './evidence.js';
import { type ItemState, isKnown, knownAs, UNKNOWN } from './item-state.js';
import type { Planner } from './plan.js';
import { refusalError } from './refusal-errors.js';
import { resultWithoutWrite, returningOf } from './result.js';
import { sendWrite } from './send.js';

/** How often a write is worked out from the stored item, before it gives way to other writers. */
export const DEFAULT_ATTEMPTS = 20;

export interface RunOptions {
  readonly signal: AbortSignal | undefined;
  /** How often the write may be planned from the stored item. */
  readonly attempts?: number | undefined;
  /** `modify` takes the version from its own read, so it starts over after a version conflict too. */
  readonly retriesLock?: boolean;
}

/** Resolves to what the caller gets, or throws. */
export async function runWrite(
  planner: Planner,
  { signal, attempts = DEFAULT_ATTEMPTS, retriesLock }: RunOptions,
): Promise<unknown> {
  let stored = UNKNOWN;
  let plansFromItem = 0;
  let hasRead = false;
  for (;;) {
    const plan = await planner.plan(stored);
    if (plan.do === 'nothing') return resultWithoutWrite(planner.asked, stored);
    if (plan.do === 'read') {
      if (stored.state === 'unreadable') throw stored.error;
      stored = await readItem(planner.asked, signal);
      hasRead = true;
      continue;
    }
    if (isKnown(stored)) plansFromItem++;

    const { request } = plan;
    const { returnValues, result } = returningOf(request);
    const sent = await sendWrite(request, returnValues, signal);
    if ('reply' in sent) return result(sent.reply.Attributes);

    const diagnosis = diagnose(request, await withItemIfNeeded(request, sent.refusal, signal));
    const canRetry = diagnosis.guard === 'assumption' || (diagnosis.guard === 'lock' && retriesLock);
    if (!canRetry) throw refusalError(request.change, diagnosis, sent.error);
    if (plansFromItem === attempts)
      throw refusalError(request.change, { ...diagnosis, guard: 'assumption' }, sent.error);

    // DynamoDB returns the item with a refusal at no charge, so the first two retries are planned from that item. Later
    // retries wait, and then start from the beginning.
    if (!isKnown(stored) || (plansFromItem === 1 && !hasRead)) stored = diagnosis.stored;
    else {
      await backOff(plansFromItem - 1, signal);
      stored = UNKNOWN;
    }
  }
}

/** Throws the error that DynamoDB's refusal would have led to, if the item fails one of the write's guards. */
async function readItem(asked: Change, signal: AbortSignal | undefined): Promise<ItemState> {
  const { config } = asked.intent;
  let item: WireItem | undefined;
  try {
    item = await fetchCurrent(config, asked.key, signal);
  } catch (error) {
    // A planner may be able to do without a read that is forbidden. After throttling or a network fault, a write would
    // only add to the load.
    if (signal?.aborted || isTemporary(error)) throw error;
    return { state: 'unreadable', error };
  }
  const stored = knownAs(item, expiredNow(config));
  const diagnosis = failingGuard(asked, stored);
  if (diagnosis) throw refusalError(asked, diagnosis, undefined);
  return stored;
}
