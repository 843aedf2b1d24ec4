// The time that an action of a transaction goes by. A retry under the same token has to send the same request.

import { remembered } from './memory.js';

/** One action of one transaction. A retry may make its tables and actions anew, but each keeps its position. */
export interface ActionSlot {
  readonly token: string;
  readonly position: number | string;
}

/**
 * Reads a clock, and gives the reading the form that `use` makes of it. In a transaction, actions with the same clock
 * share one reading, and each action keeps its own result for every retry.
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
