// Checks a query or a scan against the key schema, and works out its requests.
import { QueryCommand, ScanCommand } from '@aws-sdk/client-dynamodb';
import { ExpressionSpecBuilder } from '../builder/builder.js';
import { checkFilter, keyTerms } from '../builder/key-condition.js';
import { holds } from '../evaluate/condition.js';
import { fail } from '../model/fail.js';
import { MAX_SCAN_SEGMENTS } from '../model/limits.js';
import type { ConditionNode, OperandNode } from '../model/nodes.js';
import { captureItem } from '../model/values/item.js';
import { valueAt } from '../model/values/parts.js';
import { conditionNode } from '../operands/condition.js';
import type { Condition } from '../operands/types/expressions.js';
import { type KeySchema, namesOf, send, type TableConfig } from './config.js';
import { decodeCursor, type Position, type Scope } from './cursor.js';
import { checkKeyValues } from './keys.js';
import { marshallSpec } from './marshall-spec.js';
import { checkCount, checkOptions } from './options.js';
import { reading } from './read.js';
import type { QueryOptions, ScanOptions } from './types.js';
import { fromWire, type WireItem } from './wire.js';

export type Options = Omit<QueryOptions & ScanOptions, 'projection'> & { readonly projection?: unknown };

export interface WirePage {
  readonly Items?: WireItem[];
  readonly Count?: number;
  readonly ScannedCount?: number;
  readonly LastEvaluatedKey?: WireItem;
  readonly ConsumedCapacity?: { readonly CapacityUnits?: number };
}

export interface Plan {
  readonly scope: Scope;
  readonly start: Position;
  readonly limit: number;
  readonly maxPages: number;
  /** `wanted` is how many results the caller still takes. */
  fetch(segment: number, after: WireItem | undefined, wanted: number): Promise<WirePage>;
  present(item: WireItem): Promise<unknown>;
}

const COMMON_OPTIONS = [
  'index',
  'filter',
  'projection',
  'consistentRead',
  'limit',
  'pageSize',
  'maxPages',
  'cursor',
  'signal',
];

export function plan(
  config: TableConfig,
  operation: Scope['operation'],
  keyCondition: unknown,
  options: Options,
  countOnly: boolean,
): Plan {
  const isQuery = operation === 'query';
  checkOptions(operation, options, [...COMMON_OPTIONS, isQuery ? 'descending' : 'segments']);
  const { index, filter, limit, pageSize, maxPages, segments = 1, cursor } = options;
  for (const name of ['limit', 'pageSize', 'maxPages'] as const) checkCount(name, options[name]);
  checkCount('segments', segments, MAX_SCAN_SEGMENTS);
  const schema = schemaFor(config, options);
  const keyNode = isQuery ? checkKeyCondition(schema, keyCondition, filter) : undefined;

  const keyNames = [...new Set([...namesOf(config.key), ...namesOf(schema)])];
  const scope: Scope = { operation, table: config.name, index, segments, keyNames };
  const isStartKey = (stored: WireItem): boolean => {
    const key = captureItem(fromWire(stored));
    for (const each of [config.key, schema]) checkKeyValues(each, (name) => key.entries.get(name));
    return !keyNode || holds(keyNode, (path) => valueAt(key, path));
  };

  // Stopping in mid-page takes the key of the last item.
  const read = reading(config, options.projection, limit ? keyNames : []);
  const builder = new ExpressionSpecBuilder()
    .withKeyCondition(keyCondition as Condition | undefined)
    .withCondition(filter);
  if (!countOnly) builder.addProjections(...read.paths);
  const input = {
    TableName: config.name,
    IndexName: index,
    ConsistentRead: options.consistentRead,
    ReturnConsumedCapacity: 'TOTAL' as const,
    ...(countOnly && { Select: 'COUNT' as const }),
    ...marshallSpec(isQuery ? builder.buildForQuery() : builder.buildForScan()),
  };

  return {
    scope,
    start: cursor === undefined ? { next: 0, active: new Map() } : decodeCursor(scope, cursor, isStartKey),
    limit: limit ?? Number.POSITIVE_INFINITY,
    maxPages: maxPages ?? Number.POSITIVE_INFINITY,
    fetch(segment, after, wanted) {
      // One item more than wanted tells whether there is a next page at all.
      const page = {
        ...input,
        ExclusiveStartKey: after,
        Limit: pageSize ?? (limit && !filter ? wanted + 1 : undefined),
      };
      const command = isQuery
        ? new QueryCommand({ ...page, ScanIndexForward: !options.descending })
        : new ScanCommand(segments > 1 ? { ...page, Segment: segment, TotalSegments: segments } : page);
      return send(config.client, command, options.signal);
    },
    present: (item) =>
      read.present(item, index !== undefined && Object.keys(item).length === keyNames.length),
  };
}

function schemaFor({ key, indexes }: TableConfig, { index, consistentRead }: Options): KeySchema {
  if (index === undefined) return key;
  const schema =
    indexes.get(index) ??
    fail('invalid-key', `read the unknown index ${index}`, 'Declare it with index(name, partition, sort)');
  const canBeLocal =
    schema.partition.length === 1 && schema.partition[0] === key.partition[0] && schema.sort.length === 1;
  if (consistentRead && !canBeLocal)
    fail('unused-part', `read the global index ${index} consistently`, 'Leave consistentRead out');
  return schema;
}

function checkKeyCondition(schema: KeySchema, keyCondition: unknown, filter: unknown): ConditionNode {
  const names = namesOf(schema);
  const refuse = (problem: string, name: string | undefined): never =>
    fail(
      'invalid-key-condition',
      problem,
      `Use eq on ${schema.partition.join(' and ')}${schema.sort.length ? `, then ${schema.sort.join(', ')} from the left, with a range last` : ''}`,
      name === undefined ? [] : [name],
    );
  if (keyCondition === undefined) refuse('query without a key condition', undefined);
  const node = conditionNode(keyCondition);
  const terms = keyTerms(node);
  for (const name of terms.keys())
    if (!names.includes(name as string)) refuse('use a key condition', name as string);
  const used = names.slice(0, Math.max(terms.size, schema.partition.length));
  for (const [i, name] of used.entries()) {
    const mayBeRange = i >= schema.partition.length && i === used.length - 1;
    if (!terms.has(name) || !(mayBeRange || !terms.get(name)?.isRange)) refuse('query without eq', name);
  }
  // BETWEEN has two values.
  for (const end of [0, -1]) {
    const valueFor = (name: string): OperandNode | undefined => terms.get(name)?.values.at(end);
    checkKeyValues(schema, valueFor, 'invalid-key-condition');
  }
  if (filter !== undefined) checkFilter(conditionNode(filter), new Set(names));
  return node;
}
