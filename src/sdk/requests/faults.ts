// What an error of the SDK says about its request. They are told by name, since the client may be of another copy.
import type { CancellationReason } from '@aws-sdk/client-dynamodb';
import { nameOf } from '../../model/javascript.js';

interface SdkError extends Error {
  readonly code?: string;
  readonly syscall?: string;
  readonly $metadata?: { readonly httpStatusCode?: number };
  readonly CancellationReasons?: CancellationReason[];
}

const THROTTLING = ['ProvisionedThroughputExceededException', 'ThrottlingException', 'RequestLimitExceeded'];
const CONFLICTS = ['TransactionConflictException', 'ReplicatedWriteConflictException'];
/** The reasons of a cancellation that may be gone a moment later. */
const PASSING_REASONS = [
  'TransactionConflict',
  'ThrottlingError',
  'ProvisionedThroughputExceeded',
  'RequestLimitExceeded',
];
const UNREACHED = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN'];
const REQUEST_TIMEOUT = 408;

export const isThrottling = (error: unknown): boolean => THROTTLING.includes(nameOf(error));

/** An earlier attempt with the same token is still running. */
export const isInProgress = (error: unknown): boolean => nameOf(error) === 'TransactionInProgressException';

export const isConditionFailure = (error: unknown): boolean =>
  nameOf(error) === 'ConditionalCheckFailedException';

export const isCancellation = (error: unknown): boolean => nameOf(error) === 'TransactionCanceledException';

export const reasonsOf = (error: unknown): CancellationReason[] =>
  (error as SdkError).CancellationReasons ?? [];

/** Whether nothing stood in the way but another request, or a transaction's throttling. */
export function isConflict(error: unknown): boolean {
  if (!isCancellation(error)) return CONFLICTS.includes(nameOf(error));
  const codes = reasonsOf(error)
    .map(({ Code = 'None' }) => Code)
    .filter((code) => code !== 'None');
  return codes.length > 0 && codes.every((code) => PASSING_REASONS.includes(code));
}

function neverConnected({ code = '', syscall, message }: SdkError): boolean {
  // The SDK's connection time-out differs from its other time-outs only in its words.
  return UNREACHED.includes(code) || syscall === 'connect' || /establish(ing)? a connection/.test(message);
}

/** Whether the attempt that ended in this error was surely not applied. */
export function wasNotApplied(thrown: unknown): boolean {
  if (isInProgress(thrown)) return false;
  if (isThrottling(thrown) || isConflict(thrown)) return true;
  const error = Object(thrown) as SdkError;
  const status = error.$metadata?.httpStatusCode;
  if (status !== undefined) return status >= 400 && status < 500 && status !== REQUEST_TIMEOUT;
  // `fetch` keeps the socket's error as its cause.
  return neverConnected(error) || neverConnected(Object(error.cause));
}
