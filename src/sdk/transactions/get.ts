import { resultIfPresent } from '../reads/get.js';
import { projectionSpec } from '../reads/selection.js';
import { transactionItem } from '../requests/request.js';
import { checkOptions } from '../support/options.js';
import { mapToWire } from '../support/wire/to-wire.js';
import { contentsOf, GET, type TransactionGet } from './actions.js';
import { sendTransaction } from './send.js';

/**
 * Reads up to 100 items, from any tables, as they all stood at one moment.
 * @example const [user, cart] = await transactGet([users.tx.get(userKey), carts.tx.get(cartKey)])
 */
export async function transactGet<const Gets extends readonly TransactionGet<unknown>[]>(
  gets: Gets,
  options: {
    /** Stops the call. */
    readonly signal?: AbortSignal | undefined;
  } = {},
  ...extra: []
): Promise<{
  -readonly [I in keyof Gets]: Gets[I] extends TransactionGet<infer Result> ? Result | undefined : never;
}> {
  checkOptions('transactGet', options, ['signal'], extra);
  const parts = contentsOf(gets, GET);
  const TransactItems = parts.map(({ config, key, selection }) => ({
    Get: { TableName: config.name, Key: mapToWire(key), ...projectionSpec(selection) },
  }));
  const reply = await sendTransaction(parts, parts, {
    operation: 'TransactGetItems',
    input: { TransactItems },
    signal: options.signal,
  });
  const items: unknown[] = [];
  for (const [position, { config, selection }] of parts.entries()) {
    const item = transactionItem(reply, position);
    items.push(await resultIfPresent(config, item, selection));
  }
  return items as never;
}
