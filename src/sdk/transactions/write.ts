import { XspecError } from '../../model/error.js';
import { counted, fail } from '../../model/fail.js';
import { MAX_TRANSACTION_BYTES } from '../../model/limits.js';
import { checkOptions } from '../options/check.js';
import { reasonsOf } from '../requests/faults.js';
import { forget, keep, recall } from '../tokens/memory.js';
import { isOwnToken, newToken } from '../tokens/own.js';
import { inputOf, operationOf } from '../writes/input.js';
import type { Prepared } from '../writes/prepare.js';
import { diagnose } from '../writes/refusals.js';
import { type Planned, partsOf, type TransactionWrite, WRITE } from './actions.js';
import { sendTransaction } from './request.js';
import { type Resolved, type Resolving, resolve } from './resolve.js';

const FIELDS = { put: 'Put', update: 'Update', delete: 'Delete', check: 'ConditionCheck' } as const;

/**
 * Makes up to 100 writes and checks, on any tables, all or not at all. A refusal is `transaction-canceled`,
 * with one of its `reasons` for each action. For ten minutes, a retry with the same `token` is not applied again.
 * @example await transactWrite([orders.tx.create(order), carts.tx.delete(cartKey)], { token: order.id })
 */
export async function transactWrite(
  actions: readonly TransactionWrite[],
  options: { readonly token?: string | undefined; readonly signal?: AbortSignal | undefined } = {},
  ...extra: []
): Promise<void> {
  checkOptions('transactWrite', options, ['token', 'signal'], extra);
  const planned = partsOf(actions, WRITE);
  const { token, signal } = options;
  if (token !== undefined) {
    const mayPresume = isOwnToken(token) && !recall(token, HAS_READ);
    return commit(await resolveAll(planned, { token, signal, mayPresume }), token, signal);
  }
  for (let mayPresume = true; ; mayPresume = false) {
    const own = newToken();
    if (!mayPresume) keep(own, HAS_READ, true);
    const writes = await resolveAll(planned, { token: own, signal, mayPresume });
    try {
      await commit(writes, own, signal);
      return forget(own);
    } catch (error) {
      if (!(error instanceof XspecError && error.code === 'transaction-canceled')) throw error;
      forget(own);
      if (!presumedWrongly(writes, error.cause)) throw error;
    }
  }
}

/** Marks a token under which the actions did not presume. */
const HAS_READ = 'has read';

async function resolveAll(planned: readonly Planned[], resolving: Resolving): Promise<Resolved[]> {
  const writes: Resolved[] = [];
  for (const action of planned) writes.push(await resolve(action, resolving));
  return writes;
}

/** Whether nothing stood in the way but what the table took for granted. */
function presumedWrongly(writes: readonly Resolved[], cancellation: unknown): boolean {
  const sent = writes.filter((write) => !isIdle(write));
  const verdicts = reasonsOf(cancellation).flatMap(({ Code = 'None', Item }, i) => {
    const write = sent[i];
    if (Code === 'None' || !write) return [];
    const refusal = Code === 'ConditionalCheckFailed' && write.presumes ? diagnose(write, Item) : undefined;
    return refusal?.guard === 'assumption' && !refusal.isExpired;
  });
  return verdicts.length > 0 && verdicts.every(Boolean);
}

async function commit(
  writes: readonly Prepared[],
  token: string,
  signal: AbortSignal | undefined,
): Promise<void> {
  const sent = writes.filter((write) => !isIdle(write));
  const TransactItems = sent.map((write) => ({ [FIELDS[operationOf(write)]]: inputOf(write) }));
  const bytes = writes.reduce((sum, { size }) => sum + size, 0);
  if (bytes > MAX_TRANSACTION_BYTES) {
    fail(
      'limit-exceeded',
      `write ${counted(bytes)} bytes in one transaction: DynamoDB allows ${counted(MAX_TRANSACTION_BYTES)}`,
      'Split it, or update only the attributes that change',
    );
  }
  await sendTransaction(writes, sent, {
    operation: 'TransactWriteItems',
    input: { TransactItems, ClientRequestToken: token },
    signal,
  });
}

/** The `save` of a tracker without changes, which has nothing to check either. */
const isIdle = ({ write, guards }: Prepared): boolean =>
  write.operation === 'check' && write.original !== undefined && !Object.values(guards).some(Boolean);
