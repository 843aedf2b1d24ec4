// What an error of the SDK says about its request. Errors are recognised by name, since the client may come from
// another copy of the SDK.
import type { CancellationReason } from '@aws-sdk/client-dynamodb';
import { defineHidden } from '../../model/error.js';
import { isObject, nameOf } from '../../model/javascript.js';
import type { WireItem } from '../support/wire/to-wire.js';

interface SdkError extends Error {
  readonly Item?: WireItem;
  readonly code?: string;
  readonly syscall?: string;
  readonly errors?: readonly unknown[];
  readonly $fault?: string;
  readonly $metadata?: { readonly httpStatusCode?: number; readonly attempts?: number };
  readonly CancellationReasons?: CancellationReason[];
}

/** The fields of the SDK's error, or of its output. Anything may be thrown, so any of them may be missing. */
export const sdkFields = (thrown: unknown): Partial<SdkError> => (isObject(thrown) ? thrown : {});

const THROTTLING = ['ProvisionedThroughputExceededException', 'ThrottlingException', 'RequestLimitExceeded'];
const CONFLICTS = ['TransactionConflictException', 'ReplicatedWriteConflictException'];
/** The reasons of a cancellation that may be gone a moment later. */
export const TEMPORARY_REASONS = [
  'TransactionConflict',
  'ThrottlingError',
  'ProvisionedThroughputExceeded',
  'RequestLimitExceeded',
];
const CONNECTION_FAILURES = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'UND_ERR_CONNECT_TIMEOUT'];
/** The codes of a certificate that was refused, and of other faults that only a TLS handshake has. */
const HANDSHAKE = /CERT|^UNABLE_TO_(VERIFY|GET)|^INVALID_(CA|PURPOSE)|HANDSHAKE|^ERR_SSL_.*PROTOCOL/;
/** Some errors tell only in their message that no connection was made. */
const BEFORE_CONNECTION = /establish(ing)? a connection|before secure TLS connection/;
/**
 * A wrong TLS version can end an established connection too. Only during the handshake does the error start with `write
 * EPROTO`.
 */
const FAILED_HANDSHAKE = /^write EPROTO .*SSL routines.*(wrong version number|handshake|protocol)/;
const LOST = [
  'ECONNRESET',
  'ECONNABORTED',
  'EPIPE',
  'ETIMEDOUT',
  'UND_ERR_SOCKET',
  'ERR_SSL_WRONG_VERSION_NUMBER',
  'TimeoutError',
  'InternalServerError',
];
const REQUEST_TIMEOUT = 408;

export const isThrottling = (error: unknown): boolean => THROTTLING.includes(nameOf(error));

/** An earlier attempt with the same token is still running. */
export const isInProgress = (error: unknown): boolean => nameOf(error) === 'TransactionInProgressException';

export const isConditionFailure = (error: unknown): boolean =>
  nameOf(error) === 'ConditionalCheckFailedException';

export const isCancellation = (error: unknown): boolean => nameOf(error) === 'TransactionCanceledException';

export const reasonsOf = (error: unknown): CancellationReason[] => sdkFields(error).CancellationReasons ?? [];

/** Makes an error's stored items non-enumerable, since loggers print every enumerable field of a cause. */
export function hideStoredItems(error: unknown): void {
  for (const field of ['Item', 'CancellationReasons']) {
    if (!isObject(error) || !(field in error)) continue;
    const value: unknown = Reflect.get(error, field);
    if (Reflect.deleteProperty(error, field)) defineHidden(error, field, value);
  }
}

/** Whether the request failed only for a conflict with another request, or a transaction only for throttling. */
export function isConflict(error: unknown): boolean {
  if (!isCancellation(error)) return CONFLICTS.includes(nameOf(error));
  const codes = reasonsOf(error)
    .map(({ Code = 'None' }) => Code)
    .filter((code) => code !== 'None');
  return codes.length > 0 && codes.every((code) => TEMPORARY_REASONS.includes(code));
}

function neverConnected(thrown: unknown): boolean {
  const { code = '', syscall, message = '', errors } = sdkFields(thrown);
  // Node tries each address of a host, and gives all their errors.
  if (Array.isArray(errors)) return errors.length > 0 && errors.every(neverConnected);
  const isEarly = syscall === 'connect' || syscall === 'getaddrinfo';
  return (
    isEarly ||
    CONNECTION_FAILURES.includes(code) ||
    HANDSHAKE.test(code) ||
    BEFORE_CONNECTION.test(message) ||
    FAILED_HANDSHAKE.test(message)
  );
}

/** Whether the attempt that ended in this error was surely not applied. */
export function wasNotApplied(thrown: unknown): boolean {
  if (isInProgress(thrown)) return false;
  if (isThrottling(thrown) || isConflict(thrown)) return true;
  const error = sdkFields(thrown);
  const status = error.$metadata?.httpStatusCode;
  if (status !== undefined) return status >= 400 && status < 500 && status !== REQUEST_TIMEOUT;
  // `fetch` keeps the socket's error as its cause.
  return neverConnected(error) || neverConnected(error.cause);
}

/** Whether the same request may well succeed a moment later. */
export const isTemporary = (error: unknown): boolean =>
  isThrottling(error) || looksLost(error) || neverConnected(error) || neverConnected(sdkFields(error).cause);

/** Whether an error looks like a lost reply. This is for clients whose attempts cannot be watched, such as mocks. */
export function looksLost(thrown: unknown): boolean {
  const { code, name, message = '', cause, $fault, $metadata } = sdkFields(thrown);
  const isNamed = [code, name, sdkFields(cause).code].some((each = '') => LOST.includes(each));
  const hasReply = $fault === 'server' || $metadata?.httpStatusCode !== undefined;
  return (isNamed || hasReply || /socket hang up|fetch failed/.test(message)) && !wasNotApplied(thrown);
}
