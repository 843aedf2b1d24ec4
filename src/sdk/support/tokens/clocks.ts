// Keeps the time that each action of a transaction has read from its clock, since a retry under the same token has to
// send the same request.

import { remembered } from './memory.js';

/**
 * Identifies one action of one transaction. A retry may make its tables and actions anew, but each action keeps its
 * position.
 */
export interface ActionSlot {
  readonly token: string;
  readonly position: number | string;
}

/**
 * Returns `use(now())`. In a transaction, actions with the same clock share one call of `now`, and each action gets the
 * same result on every retry.
 */
export function readClock<Result>(
  slot: ActionSlot | undefined,
  purpose: string,
  now: () => unknown,
  use: (time: unknown) => Result,
): Result {
  if (!slot) return use(now());
  const { token, position } = slot;
  return remembered(token, `${purpose} ${position}`, () => {
    const readings = remembered(token, purpose, () => new Map<unknown, unknown>());
    if (!readings.has(now)) readings.set(now, now());
    return use(readings.get(now));
  });
}
