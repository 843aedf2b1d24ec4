// Tells `onRequest` of a request.

import { nameOf } from '../../model/javascript.js';
import type { RequestEvent, TableConfig } from '../definition/config.js';
import { batchItems, type Reply, type Request, transactionItem, undoneIn, unitsOf } from './request.js';

export type RequestResult = { reply: Reply } | { error: unknown };

function itemsOf({ operation, input, tables, items = 0 }: Request, reply: Reply, table: string): number {
  const countActions = (counts: (position: number) => boolean): number =>
    tables.filter(({ name }, position) => name === table && counts(position)).length;
  switch (operation) {
    case 'GetItem':
      return reply.Item ? 1 : 0;
    case 'Query':
    case 'Scan':
      return reply.Items?.length ?? reply.Count ?? 0;
    case 'BatchGetItem':
      return batchItems(reply).length;
    case 'BatchWriteItem':
      return items - undoneIn(reply).length;
    case 'TransactGetItems':
      return countActions((position) => transactionItem(reply, position) !== undefined);
    case 'TransactWriteItems':
      return countActions((position) => !('ConditionCheck' in (input.TransactItems?.[position] ?? {})));
    default:
      return 1;
  }
}

/** The SDK's error may hold the stored item, and its message may quote a value. */
const nameOnly = (error: unknown): Error => Object.assign(new Error(nameOf(error)), { name: nameOf(error) });

function eventFor(
  request: Request,
  ending: RequestResult,
  attempts: number,
  milliseconds: number,
  table: string,
): RequestEvent {
  const reply = 'reply' in ending ? ending.reply : undefined;
  const isShared = request.tables.some(({ name }) => name !== table);
  return {
    operation: request.operation,
    table,
    index: request.input.IndexName,
    items: reply ? itemsOf(request, reply, table) : 0,
    capacityUnits: reply ? unitsOf(reply, isShared ? table : undefined) : 0,
    attempts,
    milliseconds,
    error: 'error' in ending ? nameOnly(ending.error) : undefined,
  };
}

/** In a transaction, each table's `onRequest` is called once, with that table's share. */
export function report(
  request: Request,
  ending: RequestResult,
  attempts: number,
  milliseconds: number,
): void {
  const told: TableConfig[] = [];
  for (const table of request.tables) {
    const { name, onRequest } = table;
    if (!onRequest || told.some((other) => other.name === name && other.onRequest === onRequest)) continue;
    told.push(table);
    // An error of `onRequest`, thrown or rejected, must not fail the call.
    new Promise((resolve) =>
      resolve(onRequest(eventFor(request, ending, attempts, milliseconds, name))),
    ).catch(() => undefined);
  }
}
