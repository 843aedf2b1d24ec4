// One attempt at a transaction: its token, its error, and whether another may follow.

import type { CancellationReason } from '@aws-sdk/client-dynamodb';
import { isXspecError } from '../../model/is-error.js';
import { detached, nameOf } from '../../model/javascript.js';
import { targetOf } from '../../model/tree.js';
import { transactionOutcomeUnknown } from '../requests/doubt.js';
import { reasonsOf, sdkFields, TEMPORARY_REASONS } from '../requests/sdk-errors.js';
import { abortError } from '../requests/waiting.js';
import { isOwnToken, newToken } from '../support/tokens/generate.js';
import { findMemory, forget, memoryOf } from '../support/tokens/memory.js';
import { hasLostParent } from '../writes/diagnose.js';
import { diagnoseAction } from './cancellation.js';
import { hasNothingToSend, type ResolvedAction, type ResolveOptions } from './resolve.js';

export interface Attempt extends ResolveOptions {
  /** Whether an earlier call with the token may have been applied. */
  readonly inDoubt: boolean;
}

/** An attempt under a new token. Only the first may assume what the items hold. */
export function newAttempt(failures: number, signal: AbortSignal | undefined): Attempt {
  const token = newToken();
  if (failures) memoryOf(token).hasRead = true;
  return { token, signal, inDoubt: false, mayAssume: !failures };
}

/** The one attempt under the caller's token. If the library made that token, it came from an error that left it in doubt. */
export const attemptUnder = (token: string, signal: AbortSignal | undefined): Attempt => ({
  token: detached(token),
  signal,
  inDoubt: isOwnToken(token) || findMemory(token)?.isInDoubt === true,
  mayAssume: isOwnToken(token) && !findMemory(token)?.hasRead,
});

export function forgetUnlessInDoubt({ token }: Attempt): void {
  if (!findMemory(token)?.isInDoubt) forget(token);
}

/** The error for the caller. One that leaves the outcome open carries the token, which is then remembered. */
export function errorOf({ token, signal, inDoubt }: Attempt, thrown: unknown, wasPlanned: boolean): unknown {
  if (signal?.aborted && nameOf(thrown) === 'AbortError') {
    memoryOf(token).isInDoubt = true;
    // The token is put on a new error, since several calls may share the signal's own reason.
    return Object.assign(thrown === signal.reason ? abortError(thrown) : (thrown as Error), { token });
  }
  // An error before anything is sent does not settle the earlier call that is in doubt.
  const error = inDoubt && !wasPlanned ? transactionOutcomeUnknown(token, thrown) : thrown;
  if (isXspecError(error, 'outcome-unknown')) memoryOf(token).isInDoubt = true;
  return error;
}

/** Whether a transaction was refused for no lasting reason but that the library was wrong about what some items hold. */
export function mayStartOver(writes: readonly ResolvedAction[], error: unknown): boolean {
  if (nameOf(error) === 'ValidationException') {
    // DynamoDB Local does not say which action met a missing map, so all that write into one must have seen it.
    const nested = writes.filter(({ request }) =>
      request.change.actions.some((action) => targetOf(action).length > 1),
    );
    const reason = { Message: sdkFields(error).message };
    return nested.length > 0 && nested.every((write) => wasWrongAboutItem(write, reason));
  }
  if (!isXspecError(error, 'transaction-canceled')) return false;
  const sent = writes.filter((write) => !hasNothingToSend(write.request));
  const verdicts = reasonsOf(error.cause).flatMap((reason, i) => {
    const [write, code = 'None'] = [sent[i], reason.Code];
    return !write || code === 'None' || TEMPORARY_REASONS.includes(code)
      ? []
      : wasWrongAboutItem(write, reason);
  });
  return verdicts.length > 0 && verdicts.every(Boolean);
}

function wasWrongAboutItem(
  { request, isAssuming }: ResolvedAction,
  { Code, Item, Message }: CancellationReason,
): boolean {
  const { explains } = request.change.intent.config;
  if (Code !== 'ConditionalCheckFailed') return explains && hasLostParent(request, Message);
  // Without the item, any guard may have failed. An action that only assumed still gets its read.
  if (!explains) return isAssuming;
  const { guard, stored } = diagnoseAction(request, Item);
  return guard === 'assumption' && stored.state !== 'expired';
}
