// Decides whether a write that failed may have been applied, and makes the `outcome-unknown` error.

import { XspecError } from '../../model/error.js';
import { sentence } from '../../model/fail.js';
import { nameOf } from '../../model/javascript.js';
import type { Operation } from '../definition/config.js';
import { itemForError } from '../keys/provenance.js';
import { expiredNow, unlessExpired } from '../rules/expiry.js';
import { safeUntil } from '../support/tokens/generate.js';
import type { WireItem } from '../support/wire/to-wire.js';
import type { Attempts } from './attempts.js';
import type { Request } from './request.js';
import { isCancellation, isConflict, isInProgress, wasNotApplied } from './sdk-errors.js';

/** A batch is harmless to repeat, and reports what it left undone. */
const WRITES: readonly Operation[] = ['PutItem', 'UpdateItem', 'DeleteItem', 'TransactWriteItems'];

/**
 * A resent write may fail its condition because the first attempt was applied. This tells whether `error` could hide an
 * applied write in such a way.
 */
export function isOutcomeUnknown(
  { operation, input, signal, once }: Request,
  attempts: Attempts,
  error: unknown,
): boolean {
  // The caller aborted the write, and so knows that its outcome is open.
  if (signal?.aborted && nameOf(error) === 'AbortError') return false;
  if (isInProgress(error)) return true;
  if (!attempts.inDoubt || !WRITES.includes(operation)) return false;
  // Even after a cancellation, an earlier attempt may still arrive. Only a transaction of checks alone is sure to write
  // nothing.
  if (operation === 'TransactWriteItems') {
    return (
      !isCancellation(error) ||
      isConflict(error) ||
      !input.TransactItems?.every((each) => 'ConditionCheck' in each)
    );
  }
  // An unguarded write may simply be repeated, so its network error passes through.
  const isNetworkError = error === attempts.lastError && !wasNotApplied(error);
  return once || input.ConditionExpression !== undefined || !isNetworkError;
}

export function outcomeUnknown(
  { input, tables: [table] }: Request,
  cause: unknown,
  stored: WireItem | undefined,
): XspecError {
  if (input.ClientRequestToken !== undefined)
    return transactionOutcomeUnknown(input.ClientRequestToken, cause);
  const item = unlessExpired(stored, expiredNow(table));
  const message = sentence(
    `tell whether the write to ${table.name} was made: an attempt got no clear reply, so it may have been`,
    'Do not repeat it blindly; read the item, and see whether it holds your change',
  );
  return new XspecError('outcome-unknown', message, {
    item: item && itemForError(table, item),
    token: undefined,
    cause,
  });
}

export function transactionOutcomeUnknown(token: string, cause: unknown): XspecError {
  return new XspecError('outcome-unknown', sentence(...transactionWords(token, cause)), {
    item: undefined,
    token,
    cause,
  });
}

function transactionWords(token: string, cause: unknown): [problem: string, remedy: string] {
  const problem = 'tell whether the transaction was made';
  const look = 'Do not repeat it blindly; read its items, and see whether they hold your change';
  if (Date.now() > safeUntil(token))
    return [`${problem}: its token is so old that DynamoDB may have forgotten it`, look];
  if (isCancellation(cause) && !isConflict(cause)) {
    return [
      `${problem}: it was canceled, but an earlier attempt got no clear reply and may still arrive`,
      look,
    ];
  }
  return [
    `${problem}: an attempt got no clear reply, so it may have been`,
    "Do not repeat it blindly; within ten minutes, send the same actions with the error's token, which applies them just once",
  ];
}
