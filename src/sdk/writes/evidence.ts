// Decides whether the refusal of a single write says enough, or whether the item has to be read to diagnose it.

import { fetchCurrent } from '../reads/get.js';
import { ignoreUnlessAborted } from '../requests/waiting.js';
import { failingGuard, guardsIn, mayHaveMetExpiredItem, type Refusal } from './diagnose.js';
import { MISSING } from './item-state.js';
import type { WriteRequest } from './write-request.js';

/** The same refusal, with the item from a read if the diagnosis needs that. */
export async function withItemIfNeeded(
  request: WriteRequest,
  refusal: Refusal,
  signal: AbortSignal | undefined,
): Promise<Refusal> {
  const { intent, key, guards } = request.change;
  const { config } = intent;
  if (refusal.itemFrom === 'nowhere') {
    // Under `explain: false`, the item is read only if the write could then be planned again, and never just for the
    // error.
    const canGoOn = guards.assumption || mayHaveMetExpiredItem(request);
    return canGoOn ? { item: await fetchCurrent(config, key, signal), itemFrom: 'later read' } : refusal;
  }
  if (refusal.item || !mustReadToConfirmMissing(request)) return refusal;
  const item = await fetchCurrent(config, key, signal).catch(ignoreUnlessAborted(signal));
  return item ? { item, itemFrom: 'later read' } : refusal;
}

/**
 * A refusal without an item means that there is none. But emulators such as dynalite never return the item, so a
 * missing parent would be taken for a missing item. If another guard could be at fault, the call therefore reads the
 * item before it fails.
 */
function mustReadToConfirmMissing({ change, expired, atMostOnce }: WriteRequest): boolean {
  const ifMissing = failingGuard(change, MISSING);
  if (ifMissing && (ifMissing.guard === 'assumption' || guardsIn(change).length === 1)) return false;
  return atMostOnce || change.guards.assumption !== undefined || (!ifMissing && expired !== undefined);
}
