import { counted, fail } from '../../model/fail.js';
import { MAX_TRANSACTION_BYTES } from '../../model/limits.js';
import type { TableConfig } from '../definition/config.js';
import { checkOptions } from '../options/check.js';
import { presentIfOwn } from '../reads/get.js';
import { projectionSpec } from '../reads/selection.js';
import { isCancellation } from '../requests/faults.js';
import { type Reply, type Request, transactionItem } from '../requests/request.js';
import { send } from '../requests/send.js';
import { mapToWire } from '../wire/to-wire.js';
import { inputOf, operationOf, type Prepared, prepare } from '../writes/prepare.js';
import { withParentsHint } from '../writes/refusals.js';
import { GET, partsOf, type TransactionGet, type TransactionWrite, WRITE } from './actions.js';
import { explainCancellation } from './cancellation.js';
import { checkDistinctItems, checkOneDestination, type Target } from './checks.js';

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
  // The SDK would make a token too, but tell nobody, and `outcome-unknown` has to hand it over.
  const { token = crypto.randomUUID(), signal } = options;
  const writes: Prepared[] = [];
  for (const draft of partsOf(actions, WRITE)) {
    writes.push(await prepare({ ...draft, write: { ...draft.write, token } }));
  }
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
  await run(writes, sent, {
    operation: 'TransactWriteItems',
    input: { TransactItems, ClientRequestToken: token },
    signal,
  });
}

/** The `save` of a tracker without changes, which has nothing to check either. */
const isIdle = ({ write, guards }: Prepared): boolean =>
  write.operation === 'check' && write.original !== undefined && !Object.values(guards).some(Boolean);

/**
 * Reads up to 100 items, from any tables, as they all stood at one moment.
 * @example const [user, cart] = await transactGet([users.tx.get(userKey), carts.tx.get(cartKey)])
 */
export async function transactGet<const Gets extends readonly TransactionGet<unknown>[]>(
  gets: Gets,
  options: { readonly signal?: AbortSignal | undefined } = {},
  ...extra: []
): Promise<{
  -readonly [I in keyof Gets]: Gets[I] extends TransactionGet<infer Result> ? Result | undefined : never;
}> {
  checkOptions('transactGet', options, ['signal'], extra);
  const parts = partsOf(gets, GET);
  const TransactItems = parts.map(({ config, key, selection }) => ({
    Get: { TableName: config.name, Key: mapToWire(key), ...projectionSpec(selection) },
  }));
  const reply = await run(parts, parts, {
    operation: 'TransactGetItems',
    input: { TransactItems },
    signal: options.signal,
  });
  const items: unknown[] = [];
  for (const [position, { config, selection }] of parts.entries()) {
    const item = transactionItem(reply, position);
    items.push(await presentIfOwn(config, item, selection));
  }
  return items as never;
}

/** `sent` are those of the caller's `actions` that the request holds. */
async function run(
  actions: readonly Target[],
  sent: readonly Target[],
  request: Omit<Request, 'tables'>,
): Promise<Reply> {
  checkDistinctItems(actions);
  await checkOneDestination(actions);
  if (!sent.length) return {};
  const tables = sent.map(({ config }) => config) as [TableConfig, ...TableConfig[]];
  return send({ ...request, tables }).catch((error: unknown) => {
    if (isCancellation(error)) throw explainCancellation(error, actions, sent);
    throw withParentsHint(
      error,
      sent.flatMap((each) => each.actions ?? []),
    );
  });
}
