// Decides whether the refusal of a single write says enough, or whether the item has to be read to diagnose it.

import { fetchCurrent } from '../reads/get.js';
import { ignoreUnlessAborted } from '../requests/waiting.js';
import type { WireItem } from '../support/wire/to-wire.js';
import { type Evidence, failingGuard, guardsIn, mayHaveMetExpiredItem } from './diagnose.js';
import { MISSING } from './item-state.js';
import type { WriteRequest } from './write-request.js';

/** `shown` is the item that came with the refusal. */
export async function gatherEvidence(
  request: WriteRequest,
  shown: WireItem | undefined,
  signal: AbortSignal | undefined,
): Promise<Evidence> {
  const { intent, key, guards } = request.change;
  const { config } = intent;
  if (!config.explains) {
    // The item was not asked for. It is worth a read only to a write that can be planned again from it.
    const canGoOn = guards.assumption || mayHaveMetExpiredItem(request);
    return canGoOn
      ? { from: 'later read', item: await fetchCurrent(config, key, signal) }
      : { from: 'nowhere' };
  }
  if (shown || !mustConfirmMissing(request)) return { from: 'refusal', item: shown };
  const item = await fetchCurrent(config, key, signal).catch(ignoreUnlessAborted(signal));
  return { from: item ? 'later read' : 'refusal', item };
}

/**
 * A refusal without an item means that there is none. But stand-ins such as dynalite never show the item, and there a
 * missing parent would pass for a missing item. So a call confirms that before it fails, if another guard could be at fault.
 */
function mustConfirmMissing({ change, expired, atMostOnce }: WriteRequest): boolean {
  const ifMissing = failingGuard(change, MISSING);
  if (ifMissing && (ifMissing.guard === 'assumption' || guardsIn(change).length === 1)) return false;
  return atMostOnce || change.guards.assumption !== undefined || (!ifMissing && expired !== undefined);
}
