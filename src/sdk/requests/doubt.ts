// When a write that failed may have been made all the same.

import { XspecError } from '../../model/error.js';
import { sentence } from '../../model/fail.js';
import { nameOf } from '../../model/javascript.js';
import { expiredNow, unlessExpired } from '../definition/expiry.js';
import { fromWire } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import type { Attempts } from './attempts.js';
import { isCancellation, isConflict, isInProgress, wasNotApplied } from './faults.js';
import type { Request } from './request.js';

/** Whether `error` would give the caller a false idea of what became of the write. */
export function isOutcomeUnknown(
  { operation, input, signal }: Request,
  attempts: Attempts,
  error: unknown,
): boolean {
  // The caller knows that they cut it short.
  if (signal?.aborted && nameOf(error) === 'AbortError') return false;
  if (isInProgress(error)) return true;
  if (!attempts.inDoubt) return false;
  // Had an earlier attempt been applied, its token would have made this one succeed.
  if (operation === 'TransactWriteItems') return !isCancellation(error) || isConflict(error);
  // The SDK's own network error says no more than is known, and an unguarded write may simply be repeated.
  return attempts.withheld || input.ConditionExpression !== undefined || wasNotApplied(error);
}

export function outcomeUnknown(
  { input, tables: [table] }: Request,
  cause: unknown,
  stored: WireItem | undefined,
): XspecError {
  const item = unlessExpired(stored, expiredNow(table));
  const token = input.ClientRequestToken;
  const message =
    token === undefined
      ? sentence(
          `tell whether the write to ${table.name} was made: an attempt got no clear reply, so it may have been`,
          'Do not repeat it blindly; read the item, and see whether it holds your change',
        )
      : sentence(
          'tell whether the transaction was made: an attempt got no clear reply, so it may have been',
          "Do not repeat it blindly; send the same actions with the error's token, which applies them just once",
        );
  return new XspecError('outcome-unknown', message, {
    item: item && fromWire(item, table.numbers),
    token,
    cause,
  });
}
