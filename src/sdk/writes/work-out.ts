// Sends an update whose parents may be missing. A failed condition returns the stored item at no charge,
// so the first request assumes that they exist, and the next is worked out from what comes back.

import { parentsOf, restate } from '../../changes/parents.js';
import { allOf } from '../../model/grammar/conditions.js';
import type { Segments } from '../../model/segments.js';
import { fetchCurrent } from '../reads/get.js';
import { backOff } from '../requests/waiting.js';
import { wireToNode } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import { itemUnchanged, parentsExist, restatementHolds } from './assumptions.js';
import { attempt, type Sending } from './execute.js';
import { inputOf, type Prepared } from './prepare.js';
import { refusalError } from './refusals.js';
import { DEFAULT_ATTEMPTS, isValidated, readCurrent, validateResult } from './validate.js';

/**
 * What sets a merge patch apart: its empty objects become maps, a map replaces any other value, and it is
 * validated.
 */
export interface Patching {
  readonly emptyMaps: readonly Segments[];
}

export async function executeWithParents(
  prepared: Prepared,
  sending: Sending,
  patching?: Patching,
): Promise<unknown> {
  const { config, key, guards } = prepared;
  const parents = parentsOf(prepared.actions, patching?.emptyMaps ?? []);
  const validates = patching !== undefined && isValidated(config);
  const hopeful: Prepared = { ...prepared, guards: { ...guards, assumption: parentsExist(parents) } };

  async function workedOutFrom(item: WireItem | undefined): Promise<Prepared> {
    const stored = item ? wireToNode(item) : key;
    const restated = restate(prepared.actions, parents, stored, patching !== undefined);
    const { actions } = restated;
    const assumption = allOf([
      restatementHolds(config, restated, stored),
      validates ? itemUnchanged(config, stored, actions) : undefined,
    ]);
    const next = { ...prepared, actions, guards: { ...guards, assumption } };
    if (validates) await validateResult(next, stored);
    return next;
  }

  // What can never be sent is refused before anything is read.
  if (validates) inputOf(hopeful);
  let next = validates ? await workedOutFrom(await readCurrent(prepared, sending.signal)) : hopeful;
  for (let attempts = 1; ; attempts++) {
    const outcome = await attempt(next, { ...sending, once: true });
    if ('result' in outcome) return outcome.result;
    if (outcome.refusal.guard !== 'assumption' || attempts === DEFAULT_ATTEMPTS) {
      throw refusalError(next, outcome.refusal, outcome.cause);
    }
    // A map that another writer made stays, so the item that came back is good. Values that are read go stale.
    const isContended = validates || attempts > 2;
    if (isContended) await backOff(attempts - 1, sending.signal);
    next = await workedOutFrom(isContended ? await reread(prepared, sending.signal) : outcome.refusal.stored);
  }
}

function reread(prepared: Prepared, signal: AbortSignal | undefined): Promise<WireItem | undefined> {
  if (prepared.expects === 'existing') return readCurrent(prepared, signal);
  return fetchCurrent(prepared.config, prepared.key, signal);
}
