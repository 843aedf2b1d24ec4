// The one way to make a write that may depend on the stored item: learn that, work the write out, guard what was
// used, and start over where another writer came between.

import { unlessExpired } from '../definition/expiry.js';
import { existence } from '../definition/kinds.js';
import { WHOLE } from '../mapping/decode.js';
import { fetchCurrent } from '../reads/get.js';
import { present } from '../reads/present.js';
import { backOff } from '../requests/waiting.js';
import { wireToNode } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import { askedOf, failingGuard } from './diagnose.js';
import { asCheck, assuming, type Prepared } from './hooks.js';
import { asPut, onlyRemoves, type Recipe } from './plan.js';
import { refusalError } from './refusal-errors.js';
import { returningOf } from './result.js';
import { attempt, type Sending } from './send.js';

/** How often a write is worked out, unless the caller says. */
const DEFAULT_ATTEMPTS = 20;

/** Resolves to what the caller gets, or throws. */
export async function write(recipe: Recipe, sending: Sending, attempts = DEFAULT_ATTEMPTS): Promise<unknown> {
  const { draft, blind } = recipe;
  const { signal } = sending;
  let stored: WireItem | undefined;
  let workedOut = 0;
  let probe: Prepared | undefined;

  async function from(item: WireItem | undefined, expired: boolean): Promise<Prepared> {
    stored = expired ? undefined : item;
    workedOut++;
    const next = await recipe.from(stored && wireToNode(stored));
    if (!expired || next.item) return next;
    // An update would bring the old attributes back.
    return onlyRemoves(next) ? asCheck(next) : asPut(next);
  }

  async function fromRead(): Promise<Prepared> {
    let item: WireItem | undefined;
    try {
      item = await fetchCurrent(draft.config, draft.key, signal);
    } catch (error) {
      const ifMissing =
        recipe.mayProbe && !signal?.aborted && (await recipe.from(undefined).catch(() => undefined));
      if (!ifMissing) throw error;
      probe = assuming(ifMissing, existence(draft.config, 'attribute_not_exists'));
      return probe;
    }
    const asked = askedOf(draft);
    const refusal = failingGuard(asked, item);
    if (refusal) throw refusalError(asked, refusal, undefined);
    return from(item, unlessExpired(item, asked.expired) !== item);
  }

  for (let next = blind ?? (await fromRead()); next.write.operation !== 'check'; ) {
    const wasBlind = next === blind || next === probe;
    const outcome = await attempt(next, wasBlind ? sending : { ...sending, once: true });
    if ('result' in outcome) return outcome.result;
    const { refusal, cause } = outcome;
    const lostTheRace =
      refusal.guard === 'assumption' || (refusal.guard === 'lock' && recipe.locksWhatItRead);
    if (!lostTheRace) throw refusalError(next, refusal, cause);
    if (workedOut === attempts) throw refusalError(next, { ...refusal, guard: 'assumption' }, cause);
    // A refusal shows the item at no charge. After a wait that is stale, so the call starts from the beginning.
    if (wasBlind || (blind && workedOut === 1)) next = await from(refusal.stored, refusal.isExpired);
    else {
      await backOff(workedOut - 1, signal);
      next = blind ?? (await fromRead());
    }
  }
  if (sending.returnValues !== 'ALL_NEW') return undefined;
  return stored
    ? present(draft.config, stored, WHOLE)
    : returningOf(asCheck(draft), 'ALL_NEW').result(undefined);
}
