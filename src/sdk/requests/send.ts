// The one function through which every request leaves.

import { fail } from '../../model/fail.js';
import { isObject, pick } from '../../model/javascript.js';
import type { WireItem } from '../support/wire/to-wire.js';
import { Attempts } from './attempts.js';
import { commandFor } from './commands.js';
import { isOutcomeUnknown, outcomeUnknown } from './doubt.js';
import { type RequestResult, report } from './report.js';
import { type Reply, type Request, undoneIn, unitsOf } from './request.js';
import { hideStoredItems, isConditionFailure, isConflict, isInProgress, sdkFields } from './sdk-errors.js';
import { backOff, ignoreUnlessAborted, throwIfAborted, untilAborted, withOwnSignal } from './waiting.js';

const MAX_CONFLICT_RETRIES = 4;
const IN_PROGRESS_WAIT_MS = 10_000;
/** The time allowed for reading the item of a write whose outcome is unknown. */
const READ_AFTER_DOUBT_MS = 2000;

/**
 * Waits for `unitsPerSecond`, retries conflicts, reports to `onRequest`, and throws `outcome-unknown` for a write in
 * doubt.
 */
export async function send(request: Request): Promise<Reply> {
  const settle = request.pace && (await request.pace.turn(request.items ?? 1));
  const attempts = new Attempts(request);
  const started = performance.now();
  const ending = await sendRetryingConflicts(request, attempts);
  report(request, ending, attempts.count, performance.now() - started);
  if ('reply' in ending) {
    const { reply } = ending;
    settle?.(unitsOf(reply), reply.ScannedCount ?? (request.items ?? 1) - undoneIn(reply).length);
    return reply;
  }
  settle?.(0, 0);
  if (!isOutcomeUnknown(request, attempts, ending.error)) throw ending.error;
  const stored = isConditionFailure(ending.error)
    ? sdkFields(ending.error).Item
    : await readAfterDoubt(request);
  throw outcomeUnknown(request, ending.error, stored);
}

async function sendRetryingConflicts(request: Request, attempts: Attempts): Promise<RequestResult> {
  let conflicts = 0;
  let giveUpAt: number | undefined;
  for (let failures = 0; ; failures++) {
    try {
      const reply = await sendCommand(request, attempts);
      attempts.answered(reply, false);
      return { reply };
    } catch (thrown) {
      const error = attempts.unmasked(thrown);
      hideStoredItems(error);
      attempts.answered(error, true);
      if (isInProgress(error)) {
        giveUpAt ??= performance.now() + IN_PROGRESS_WAIT_MS;
        if (performance.now() >= giveUpAt) return { error };
      } else if (isConflict(error) && conflicts < MAX_CONFLICT_RETRIES) conflicts++;
      else return { error };
    }
    await backOff(failures + 1, request.signal);
  }
}

async function sendCommand(request: Request, attempts: Attempts): Promise<Reply> {
  const { operation, input, tables, signal } = request;
  const metered = request.metered || request.pace || tables.some(({ onRequest }) => onRequest);
  const command = commandFor(
    request,
    metered ? { ReturnConsumedCapacity: 'TOTAL', ...input } : input,
    attempts,
  );
  const options = signal ? { abortSignal: signal } : undefined;
  throwIfAborted(signal);
  // The SDK does not heed the signal while it waits for credentials, or before a retry.
  const reply = await untilAborted(tables[0].client.send(command as never, options as never), signal);
  if (!isObject(reply)) {
    fail(
      'invalid-value',
      `read the reply to ${operation}: the client answered nothing`,
      `If it is a mock, make it answer the low-level ${operation}Command of @aws-sdk/client-dynamodb, which is what tables send`,
    );
  }
  return reply;
}

/** Reads the item for the `outcome-unknown` error of a guarded write that was not sent again. */
async function readAfterDoubt({ input, tables, signal }: Request): Promise<WireItem | undefined> {
  if (input.ConditionExpression === undefined || !tables[0].explains) return undefined;
  const Key = input.Key ?? pick(input.Item as WireItem, tables[0].key.names);
  const get = { TableName: input.TableName, Key, ConsistentRead: true };
  const reply = await withOwnSignal(
    signal,
    (own) => send({ operation: 'GetItem', input: get, tables, signal: own }),
    READ_AFTER_DOUBT_MS,
  ).catch(ignoreUnlessAborted(signal));
  return reply?.Item;
}
