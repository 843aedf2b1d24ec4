import { counted, fail } from '../../model/fail.js';
import { isXspecError } from '../../model/is-error.js';
import { MAX_TRANSACTION_BYTES } from '../../model/limits.js';
import type { InCall } from '../../operands/types/generic.js';
import { transactionOutcomeUnknown } from '../requests/doubt.js';
import { backOff } from '../requests/waiting.js';
import { checkOptions } from '../support/options.js';
import { safeUntil } from '../support/tokens/generate.js';
import { forget } from '../support/tokens/memory.js';
import { DEFAULT_ATTEMPTS } from '../writes/run.js';
import type { WriteRequest } from '../writes/write-request.js';
import { contentsOf, flattened, type NestedWrites, type TransactionWrite, WRITE } from './actions.js';
import {
  type Attempt,
  attemptUnder,
  errorOf,
  forgetUnlessInDoubt,
  mayStartOver,
  newAttempt,
} from './attempt.js';
import { guardBytes, hasNothingToSend, type ResolvedAction, resolve, sizeOf } from './resolve.js';
import { sendTransaction } from './send.js';

const FIELDS = { put: 'Put', update: 'Update', delete: 'Delete', check: 'ConditionCheck' } as const;

/**
 * Makes up to 100 writes and checks, on any tables, all or not at all. A refusal is `transaction-canceled`,
 * with one of its `reasons` for each action. The list may hold `undefined` and arrays.
 * For ten minutes, a retry with the same `token` is not applied again.
 * @example await transactWrite([orders.tx.create(order), carts.tx.delete(cartKey)], { token: order.id })
 */
export async function transactWrite<Call extends string = 'direct'>(
  actions: readonly TransactionWrite[] | InCall<Call, NestedWrites>,
  options: {
    /** Up to 36 characters, by which DynamoDB recognises a repeat. By default, the call makes one. */
    readonly token?: string | undefined;
    /** Stops the call. */
    readonly signal?: AbortSignal | undefined;
  } = {},
  ...extra: []
): Promise<void> {
  checkOptions('transactWrite', options, ['token', 'signal'], extra);
  const planned = contentsOf(Array.isArray(actions) ? flattened(actions) : actions, WRITE);
  const { token: given, signal } = options;
  if (given !== undefined && Date.now() > safeUntil(given)) throw transactionOutcomeUnknown(given, undefined);
  let staleReads = 0;
  for (let failures = 0; ; failures++) {
    const attempt = given === undefined ? newAttempt(failures, signal) : attemptUnder(given, signal);
    const writes: ResolvedAction[] = [];
    try {
      if (staleReads) await backOff(staleReads - 1, signal);
      for (const action of planned) writes.push(await resolve(action, writes.length, attempt));
      return await commit(writes, attempt);
    } catch (thrown) {
      const error = errorOf(attempt, thrown, writes.length === planned.length);
      // Nothing was written, so a later call under this token must not judge expiry by this call's time.
      if (isXspecError(error, 'transaction-canceled') && writes.some(({ request }) => request.expired))
        forget(attempt.token);
      if (given !== undefined || !mayStartOver(writes, error)) throw error;
      // A wrong assumption is no sign of another writer, so the attempt that reads follows at once.
      if (!writes.some(({ isAssuming }) => isAssuming)) staleReads++;
      if (staleReads === DEFAULT_ATTEMPTS) throw error;
    } finally {
      if (given === undefined) forgetUnlessInDoubt(attempt);
    }
  }
}

async function commit(writes: readonly ResolvedAction[], { token, signal, inDoubt }: Attempt): Promise<void> {
  const targets = writes.map(({ request, isAssuming }) => ({
    isAssuming,
    config: request.change.intent.config,
    key: request.change.key,
    request,
  }));
  const sent = targets.filter(({ request }) => !hasNothingToSend(request));
  const TransactItems = sent.map(({ request }) => ({ [FIELDS[request.operation]]: request.input }));
  checkSize(writes.map(({ request }) => request));
  await sendTransaction(targets, sent, {
    operation: 'TransactWriteItems',
    input: { TransactItems, ClientRequestToken: token },
    startsInDoubt: inDoubt,
    resendUntil: safeUntil(token),
    signal,
  });
}

function checkSize(requests: readonly WriteRequest[]): void {
  const total = (bytesOf: (request: WriteRequest) => number): number =>
    requests.reduce((sum, each) => sum + bytesOf(each), 0);
  const bytes = total(sizeOf);
  if (bytes <= MAX_TRANSACTION_BYTES) return;
  const guards = total(guardBytes);
  fail(
    'limit-exceeded',
    `send ${counted(bytes)} bytes in one transaction: DynamoDB allows ${counted(MAX_TRANSACTION_BYTES)}`,
    bytes - guards > MAX_TRANSACTION_BYTES
      ? 'Split it, or update only the attributes that change'
      : `The guards that its tables add take ${counted(guards)} of them, so split it, or add use(versioned(name)) to guard each item by one attribute`,
  );
}
