// The one way to make a write that may depend on the stored item: learn that, work the write out, guard what was
// used, and start over where another writer came between.

import { captureKey } from '../definition/keys.js';
import { existence } from '../definition/kinds.js';
import { WHOLE } from '../mapping/decode.js';
import { present } from '../mapping/results.js';
import { fetchCurrent } from '../reads/get.js';
import { backOff } from '../requests/waiting.js';
import { wireToNode } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import type { Recipe } from './complete.js';
import type { Draft } from './draft.js';
import { attempt, type Sending } from './execute.js';
import { assuming, type Prepared } from './prepare.js';
import { askedOf, failingGuard, refusalError } from './refusals.js';

/** How often a write is worked out, unless the caller says. */
const DEFAULT_ATTEMPTS = 20;

/** Resolves to what the caller gets, or throws. */
export async function write(recipe: Recipe, sending: Sending, attempts = DEFAULT_ATTEMPTS): Promise<unknown> {
  const { draft, blind } = recipe;
  const { signal } = sending;
  let stored: WireItem | undefined;
  let workedOut = 0;
  let probe: Prepared | undefined;

  function from(item: WireItem | undefined): Promise<Prepared> {
    stored = item;
    workedOut++;
    return recipe.from(item && wireToNode(item));
  }

  async function fromRead(): Promise<Prepared> {
    let item: WireItem | undefined;
    try {
      item = await fetchCurrent(draft.config, captureKey(draft.config, draft.write.item), signal);
    } catch (error) {
      const ifMissing =
        recipe.mayProbe && !signal?.aborted && (await recipe.from(undefined).catch(() => undefined));
      if (!ifMissing) throw error;
      probe = assuming(ifMissing, existence(draft.config, 'attribute_not_exists'));
      return probe;
    }
    checkGuards(draft, item);
    return from(item);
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
    if (wasBlind || (blind && workedOut === 1)) next = await from(refusal.stored);
    else {
      await backOff(workedOut - 1, signal);
      next = blind ?? (await fromRead());
    }
  }
  return present(draft.config, stored, WHOLE);
}

/** Throws what the write would, if the item that was read is missing or fails one of the caller's guards. */
function checkGuards(draft: Draft, stored: WireItem | undefined): void {
  const refused = askedOf(draft);
  const refusal = failingGuard(refused, stored);
  if (refusal) throw refusalError(refused, refusal, undefined);
}
