import { counted, fail } from '../../model/fail.js';
import { isXspecError } from '../../model/is-error.js';
import { nameOf } from '../../model/javascript.js';
import { MAX_TRANSACTION_BYTES } from '../../model/limits.js';
import { transactionOutcomeUnknown } from '../requests/doubt.js';
import { reasonsOf, TEMPORARY_REASONS } from '../requests/sdk-errors.js';
import { abortError } from '../requests/waiting.js';
import { checkOptions } from '../support/options.js';
import { isOwnToken, newToken, safeUntil } from '../support/tokens/generate.js';
import { forget, keep, recall } from '../support/tokens/memory.js';
import { guardsIn } from '../writes/diagnose.js';
import type { WriteRequest } from '../writes/write-request.js';
import { contentsOf, type TransactionWrite, WRITE, type WriteAction } from './actions.js';
import { diagnoseAction } from './cancellation.js';
import { guardBytes, type ResolvedAction, type ResolveOptions, resolve, sizeOf } from './resolve.js';
import { sendTransaction } from './send.js';

const FIELDS = { put: 'Put', update: 'Update', delete: 'Delete', check: 'ConditionCheck' } as const;

/** Marks a token that an error has given to the caller. */
const IN_DOUBT = 'in doubt';
/** Marks a token whose actions read their items, and assumed nothing about them. */
const HAS_READ = 'has read';

/**
 * Makes up to 100 writes and checks, on any tables, all or not at all. A refusal is `transaction-canceled`,
 * with one of its `reasons` for each action. For ten minutes, a retry with the same `token` is not applied again.
 * @example await transactWrite([orders.tx.create(order), carts.tx.delete(cartKey)], { token: order.id })
 */
export async function transactWrite(
  actions: readonly TransactionWrite[],
  options: {
    /** Up to 36 characters, by which DynamoDB recognises a repeat. By default, the call makes one. */
    readonly token?: string | undefined;
    /** Stops the call. */
    readonly signal?: AbortSignal | undefined;
  } = {},
  ...extra: []
): Promise<void> {
  checkOptions('transactWrite', options, ['token', 'signal'], extra);
  const planned = contentsOf(actions, WRITE);
  const { token, signal } = options;
  if (token !== undefined) {
    if (Date.now() > safeUntil(token)) throw transactionOutcomeUnknown(token, undefined);
    // A token of the library's own can only have come from an error that left its transaction in doubt.
    const inDoubt = isOwnToken(token) || recall(token, IN_DOUBT) === true;
    const mayAssume = isOwnToken(token) && !recall(token, HAS_READ);
    await transact(planned, { token, signal, inDoubt, mayAssume });
    return;
  }
  const isDone = await underNewToken(planned, signal, true);
  if (!isDone) await underNewToken(planned, signal, false);
}

/** Resolves to `false` if the transaction was canceled only because an action's assumption was wrong. */
async function underNewToken(
  planned: readonly WriteAction[],
  signal: AbortSignal | undefined,
  mayAssume: boolean,
): Promise<boolean> {
  const token = newToken();
  const writes: ResolvedAction[] = [];
  if (!mayAssume) keep(token, HAS_READ, true);
  try {
    await transact(planned, { token, signal, inDoubt: false, mayAssume }, writes);
    return true;
  } catch (error) {
    if (isXspecError(error, 'transaction-canceled') && assumedWrongly(writes, error.cause)) return false;
    throw error;
  } finally {
    if (!recall(token, IN_DOUBT)) forget(token);
  }
}

interface TransactOptions extends ResolveOptions {
  /** Whether an earlier call with the token may have been applied. */
  readonly inDoubt: boolean;
}

/** Resolves the actions into `writes`, and sends them. An error that leaves the outcome open carries the token. */
async function transact(
  planned: readonly WriteAction[],
  options: TransactOptions,
  writes: ResolvedAction[] = [],
): Promise<void> {
  const { token, signal, inDoubt } = options;
  try {
    for (const action of planned) writes.push(await resolve(action, writes.length, options));
    await commit(writes, options);
  } catch (thrown) {
    if (signal?.aborted && nameOf(thrown) === 'AbortError') {
      keep(token, IN_DOUBT, true);
      // The token is put on a new error, since several calls may share the signal's own reason.
      throw Object.assign(thrown === signal.reason ? abortError(thrown) : (thrown as Error), { token });
    }
    // An error before anything is sent does not settle the earlier call that is in doubt.
    const error =
      inDoubt && writes.length < planned.length ? transactionOutcomeUnknown(token, thrown) : thrown;
    if (isXspecError(error, 'outcome-unknown')) keep(token, IN_DOUBT, true);
    // Nothing was written, so a later call under this token must not judge expiry by this call's time.
    if (isXspecError(error, 'transaction-canceled') && writes.some(({ request }) => request.expired))
      forget(token);
    throw error;
  }
}

/**
 * Whether the transaction was canceled because an action assumed wrongly what its item holds, and for no other lasting
 * reason.
 */
function assumedWrongly(writes: readonly ResolvedAction[], cancellation: unknown): boolean {
  const sent = writes.filter((write) => !hasNothingToSend(write.request));
  const verdicts = reasonsOf(cancellation).flatMap(({ Code = 'None', Item }, i) => {
    const write = sent[i];
    if (Code === 'None' || TEMPORARY_REASONS.includes(Code) || !write) return [];
    if (Code !== 'ConditionalCheckFailed' || !write.isAssuming) return false;
    if (!write.request.change.intent.config.explains) return true;
    const diagnosis = diagnoseAction(write.request, Item);
    return diagnosis.guard === 'assumption' && diagnosis.stored.state !== 'expired';
  });
  return verdicts.length > 0 && verdicts.every(Boolean);
}

async function commit(
  writes: readonly ResolvedAction[],
  { token, signal, inDoubt }: TransactOptions,
): Promise<void> {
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

/** The `save` of a tracker without changes, which has nothing to check either. */
const hasNothingToSend = ({ operation, change }: WriteRequest): boolean =>
  operation === 'check' && !guardsIn(change).length;
