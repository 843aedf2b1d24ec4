import { TransactGetItemsCommand, TransactWriteItemsCommand } from '@aws-sdk/client-dynamodb';
import { fail } from '../model/fail.js';
import { MAX_TRANSACTION_ACTIONS, MAX_TRANSACTION_BYTES } from '../model/limits.js';
import type { MapNode } from '../model/nodes.js';
import { identity } from '../model/values/compare.js';
import { conditionNode, toCondition } from '../operands/condition.js';
import { type Client, send, type TableConfig } from './config.js';
import type { Write } from './extension.js';
import { type Attempt, explainCancellation } from './failures.js';
import { captureKey } from './keys.js';
import { checkOptions } from './options.js';
import { getSpec, type Reading, reading } from './read.js';
import type { Abortable, TransactionGet, TransactionWrite } from './types.js';
import { toWire, type WireItem } from './wire.js';
import { describeWrite, type PreparedWrite, prepareWrite, type WriteOptions } from './write.js';

const WRITE: unique symbol = /* @__PURE__ */ Symbol.for('xspec.transactWrite');
const GET: unique symbol = /* @__PURE__ */ Symbol.for('xspec.transactGet');

interface Parts {
  [WRITE]: { readonly config: TableConfig; readonly write: Write };
  [GET]: { readonly config: TableConfig; readonly key: MapNode; readonly read: Reading };
}

const FIELDS = { put: 'Put', update: 'Update', delete: 'Delete', check: 'ConditionCheck' } as const;
const MAX_TOKEN_LENGTH = 36;

/** A table's `tx`. */
export function transactionActions(config: TableConfig): object {
  const write = (
    operation: Write['operation'],
    input: unknown,
    options: WriteOptions,
    actions?: unknown,
  ): Partial<Parts> => {
    checkOptions(
      `tx.${operation}`,
      options,
      operation === 'put' ? ['condition'] : ['condition', 'expectedVersion'],
    );
    return { [WRITE]: { config, write: describeWrite(config, operation, input, options, actions) } };
  };
  return {
    put: (item: unknown, options = {}) => write('put', item, options),
    update: (key: unknown, actions: unknown, options = {}) => write('update', key, options, actions),
    delete: (key: unknown, options = {}) => write('delete', key, options),
    check: (key: unknown, condition: unknown) =>
      write('check', key, { condition: toCondition(conditionNode(condition)) }),
    get(key: unknown, options: { projection?: unknown } = {}): Partial<Parts> {
      checkOptions('tx.get', options, ['projection']);
      return { [GET]: { config, key: captureKey(config, key), read: reading(config, options.projection) } };
    },
  };
}

/**
 * Makes up to 100 writes and checks, on any tables, all or not at all. A refusal is `transaction-canceled`,
 * with one of its `reasons` for each action. For ten minutes, a retry with the same `token` is not applied again.
 * @example await transactWrite([orders.tx.put(order), carts.tx.delete(cartKey)], { token: order.id })
 */
export async function transactWrite(
  actions: readonly TransactionWrite[],
  options: Abortable & { readonly token?: string | undefined } = {},
): Promise<void> {
  checkOptions('transactWrite', options, ['token', 'signal']);
  const { token, signal } = options;
  if (token !== undefined && !(typeof token === 'string' && token && token.length <= MAX_TOKEN_LENGTH)) {
    fail('invalid-value', 'use this token', `Pass a string of 1 to ${MAX_TOKEN_LENGTH} characters`);
  }
  const writes: PreparedWrite[] = [];
  for (const { config, write } of partsOf(actions, WRITE, 'tx.put, tx.update, tx.delete or tx.check')) {
    writes.push(await prepareWrite(config, { ...write, token }));
  }
  const bytes = writes.reduce((sum, { size }) => sum + size, 0);
  if (bytes > MAX_TRANSACTION_BYTES)
    fail('limit-exceeded', `use over ${MAX_TRANSACTION_BYTES} bytes in a transaction`, 'Send less');
  const TransactItems = writes.map(({ write, input }) => ({ [FIELDS[write.operation]]: input }));
  await run(writes, new TransactWriteItemsCommand({ TransactItems, ClientRequestToken: token }), signal);
}

/**
 * Reads up to 100 items, from any tables, as they all stood at one moment.
 * @example const [user, cart] = await transactGet([users.tx.get(userKey), carts.tx.get(cartKey)])
 */
export async function transactGet<const Gets extends readonly TransactionGet<unknown>[]>(
  gets: Gets,
  options: Abortable = {},
): Promise<{
  -readonly [I in keyof Gets]: Gets[I] extends TransactionGet<infer Result> ? Result | undefined : never;
}> {
  checkOptions('transactGet', options, ['signal']);
  const parts = partsOf(gets, GET, 'tx.get');
  const TransactItems = parts.map(({ config, key, read }) => ({
    Get: { TableName: config.name, Key: toWire(key), ...getSpec(read) },
  }));
  const command = new TransactGetItemsCommand({ TransactItems });
  const { Responses = [] } = await run<{ Responses?: { Item?: WireItem }[] }>(parts, command, options.signal);
  const items: unknown[] = [];
  for (const [i, { read }] of parts.entries()) {
    const item = Responses[i]?.Item;
    items.push(item && (await read.present(item)));
  }
  return items as never;
}

function partsOf<Brand extends keyof Parts>(actions: unknown, brand: Brand, makers: string): Parts[Brand][] {
  const refuse = (): never =>
    fail('invalid-operand', 'use this in the transaction', `Pass an array of results of ${makers}`);
  if (!Array.isArray(actions)) return refuse();
  if (!actions.length) fail('empty-expression', 'send a transaction without actions', 'Skip the request');
  if (actions.length > MAX_TRANSACTION_ACTIONS)
    fail('limit-exceeded', `use over ${MAX_TRANSACTION_ACTIONS} actions in a transaction`, 'Send less');
  return Array.from(actions, (action: Parts | undefined) => action?.[brand] ?? refuse());
}

async function run<Output>(
  attempts: readonly Attempt[],
  command: object,
  signal: AbortSignal | undefined,
): Promise<Output> {
  const seen = new Map<string, number>();
  for (const [i, { config, key }] of attempts.entries()) {
    const id = `${config.name} ${identity(key)}`;
    if (seen.has(id))
      fail(
        'invalid-key',
        `use actions ${seen.get(id)} and ${i} on one item of ${config.name}`,
        'Merge them into one',
      );
    seen.set(id, i);
  }
  const clients = [...new Set(attempts.map(({ config }) => config.client))];
  if (clients.length > 1 && new Set(await Promise.all(clients.map(destination))).size > 1) {
    fail(
      'invalid-operand',
      'use tables of different regions or endpoints in a transaction',
      'Give them one client',
    );
  }
  return send<Output>(clients[0] as Client, command, signal).catch((error: unknown) => {
    throw explainCancellation(error, attempts);
  });
}

/** One client sends the whole transaction, so a table of another region would be taken for its namesake. */
async function destination({ config }: Client): Promise<string> {
  const { region, endpoint } = config as { region?: () => Promise<string>; endpoint?: () => Promise<object> };
  return JSON.stringify([await region?.(), await endpoint?.()]);
}
