import type { ConsumedCapacity, KeysAndAttributes, WriteRequest } from '@aws-sdk/client-dynamodb';
import type { Operation, TableConfig } from '../definition/config.js';
import type { WireItem } from '../support/wire/to-wire.js';
import type { Pace } from './pace.js';

/** The fields that are read of any operation's input. */
export interface CommandInput {
  readonly IndexName?: string | undefined;
  readonly Key?: WireItem | undefined;
  readonly ConditionExpression?: string | undefined;
  readonly ClientRequestToken?: string | undefined;
  readonly TransactItems?: readonly object[] | undefined;
  readonly [field: string]: unknown;
}

export interface Request {
  readonly operation: Operation;
  readonly input: CommandInput;
  /** Its table, or that of each action of a transaction. The first one's client sends it. */
  readonly tables: readonly [TableConfig, ...TableConfig[]];
  readonly signal: AbortSignal | undefined;
  /** Of a batch write: the caller's signal, after which a running attempt may finish but no other is made. */
  readonly stopsRetries?: AbortSignal | undefined;
  /** Of a batch or a page: the most items that it writes or reads. */
  readonly items?: number | undefined;
  readonly pace?: Pace | undefined;
  /** Whether the caller needs its consumed capacity. */
  readonly metered?: boolean;
  /** Of a write: whether sending it again, after an attempt that may have been applied, could do harm. */
  readonly once?: boolean;
  /** Of a transaction: whether an earlier call with its token may have been applied. */
  readonly startsInDoubt?: boolean;
  /** Of a transaction: the time after which DynamoDB may have forgotten its token, and would apply it again. */
  readonly resendUntil?: number;
}

/** The fields that are read of any operation's output. */
export interface Reply {
  readonly Item?: WireItem;
  readonly Attributes?: WireItem;
  readonly Items?: WireItem[];
  readonly Count?: number;
  readonly ScannedCount?: number;
  readonly LastEvaluatedKey?: WireItem;
  /** By table for a batch, and by action for a transaction. */
  readonly Responses?: Record<string, WireItem[]> | { readonly Item?: WireItem }[];
  readonly UnprocessedKeys?: Record<string, KeysAndAttributes>;
  readonly UnprocessedItems?: Record<string, WriteRequest[]>;
  readonly ConsumedCapacity?: ConsumedCapacity | ConsumedCapacity[];
}

// A batch has one table. Its part is not looked up by name, since the name may have been given as an ARN.
export const batchItems = ({ Responses = {} }: Reply): WireItem[] => Object.values(Responses).flat();

/** The keys or items that a batch left undone. */
export function undoneIn({ UnprocessedKeys = {}, UnprocessedItems = {} }: Reply): WireItem[] {
  const keys = Object.values(UnprocessedKeys).flatMap(({ Keys = [] }) => Keys);
  const writes = Object.values(UnprocessedItems).flat();
  return [
    ...keys,
    ...writes.map(({ PutRequest, DeleteRequest }) => (PutRequest?.Item ?? DeleteRequest?.Key) as WireItem),
  ];
}

/** The result of one read of a transaction. */
export const transactionItem = ({ Responses }: Reply, position: number): WireItem | undefined =>
  Array.isArray(Responses) ? Responses[position]?.Item : undefined;

/** An ARN ends in the table's name. */
const shortName = (table: string | undefined): string | undefined => table?.split('/').at(-1);

/** The capacity that a request consumed, in all or on one table. */
export function unitsOf({ ConsumedCapacity = [] }: Reply, table?: string): number {
  let units = 0;
  for (const { TableName, CapacityUnits = 0 } of Array.isArray(ConsumedCapacity)
    ? ConsumedCapacity
    : [ConsumedCapacity]) {
    if (table === undefined || shortName(TableName) === shortName(table)) units += CapacityUnits;
  }
  return units;
}
