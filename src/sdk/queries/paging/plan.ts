// Checks the arguments of a query or a scan, and works out its requests.

import { render } from '../../../builder/render.js';
import type { XspecError } from '../../../model/error.js';
import { counted, fail } from '../../../model/fail.js';
import type { ConditionNode } from '../../../model/nodes.js';
import { optionalCondition } from '../../../operands/condition.js';
import { DEFAULT_CONCURRENCY } from '../../batches/chunks.js';
import type { KeySchema, TableConfig } from '../../definition/config.js';
import { type Pace, paceFor } from '../../requests/pace.js';
import type { CommandInput } from '../../requests/request.js';
import { checkOptions } from '../../support/options.js';
import { nodeToWire, type WireItem } from '../../support/wire/to-wire.js';
import type { KeySearch } from '../key-condition/key-values.js';
import { MAX_ACTIVE_SEGMENTS, type Position, type Scope } from './cursor.js';
import { type Filtering, filteringOf } from './filtering.js';
import { checkKeyCondition, schemaFor } from './schema.js';
import { atTheEnd, isEndOfRange, startOf } from './start.js';

export interface PagingOptions {
  readonly index?: string | undefined;
  readonly filter?: unknown;
  readonly range?: unknown;
  readonly projection?: unknown;
  readonly whole?: boolean | undefined;
  readonly consistentRead?: boolean | undefined;
  readonly descending?: boolean | undefined;
  readonly limit?: number | undefined;
  readonly pageSize?: number | undefined;
  readonly maxPages?: number | undefined;
  readonly cursor?: unknown;
  readonly segments?: number | undefined;
  readonly segment?: number | undefined;
  readonly concurrency?: number | undefined;
  readonly unitsPerSecond?: number | undefined;
  readonly onInvalid?: ((error: XspecError<'invalid-item'>) => unknown) | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** The arguments of `query` or `scan`, not yet checked. */
export interface Call {
  readonly config: TableConfig;
  readonly operation: Scope['operation'];
  /** Of a query: which keys it reads of the table or an index, given its `range` option. */
  readonly search?: (schema: KeySchema, range: ConditionNode | undefined) => KeySearch;
  readonly options: PagingOptions;
  readonly extra: readonly unknown[];
}

/** The parts of a plan that depend on the current time, on a table whose items expire. */
interface TimedParts {
  readonly filtering: Filtering;
  /** The fields that all requests of the read share. */
  readonly input: CommandInput;
}

export interface ReadPlan extends TimedParts {
  readonly config: TableConfig;
  readonly options: PagingOptions;
  readonly scope: Scope;
  readonly start: Position;
  readonly limit: number | undefined;
  /** Whether it reads an item more than it gives, which tells whether there is a next page. */
  readonly looksAhead: boolean;
  readonly concurrency: number;
  readonly pace: Pace | undefined;
  /** Whether nothing can follow this start key. DynamoDB refuses to resume from the very end of a range. */
  endsAt(key: WireItem): boolean;
  /** Works the filter out again, for the current time. */
  timedParts(): TimedParts;
}

const COMMON_OPTIONS = [
  'index',
  'filter',
  'projection',
  'whole',
  'consistentRead',
  'limit',
  'pageSize',
  'maxPages',
  'cursor',
  'unitsPerSecond',
  'onInvalid',
  'signal',
];
const OPTIONS = {
  query: [...COMMON_OPTIONS, 'range', 'descending'],
  scan: [...COMMON_OPTIONS, 'segments', 'segment', 'concurrency'],
};

const NO_SEARCH: KeySearch = { condition: undefined };

export function planRead(call: Call, countOnly: boolean): ReadPlan {
  const { config, operation, options } = call;
  checkOptions(operation, options, OPTIONS[operation], call.extra);
  const { index, segments = 1, segment } = options;
  if (segment !== undefined && segment >= (options.segments ?? 0)) {
    fail(
      'invalid-value',
      `read segment ${counted(segment)} of ${options.segments === undefined ? 'a scan without segments' : counted(segments)}`,
      'Pass segments for their number, and a segment from 0 to one less than that',
    );
  }
  const schema = schemaFor(config, index, options.consistentRead);
  const {
    condition: keyCondition,
    test: keyTest,
    isEmpty,
  } = call.search?.(schema, optionalCondition(options.range)) ?? NO_SEARCH;
  const filter = optionalCondition(options.filter);
  if (operation === 'query') checkKeyCondition(config, schema, keyCondition, filter);

  const keyNames = [...new Set([...config.key.names, ...schema.names])];
  const scope: Scope = { operation, table: config.name, index, segments, segment, keyNames };
  function timedParts(): TimedParts {
    const filtering = filteringOf(config, schema, scope, {
      keyCondition,
      keyTest,
      filter,
      projection: options.projection,
      whole: options.whole === true,
      countOnly,
    });
    const needsItems =
      !countOnly || filtering.looksUp || filtering.ownFilter !== undefined || keyTest !== undefined;
    const projections = needsItems ? filtering.projections : [];
    const input: Record<string, unknown> = render(
      { keyCondition, filter: filtering.filter, projections },
      nodeToWire,
    );
    input.TableName = config.name;
    input.IndexName = index;
    input.ConsistentRead = options.consistentRead;
    if (operation === 'query') input.ScanIndexForward = !options.descending;
    if (!needsItems) input.Select = 'COUNT';
    return { filtering, input };
  }

  const { filtering, input } = timedParts();
  const reach = { config, schema, keyCondition, descending: options.descending };
  const start = startOf(reach, scope, options.cursor);
  return {
    config,
    options,
    scope,
    filtering,
    input,
    timedParts,
    endsAt: (key) => index === undefined && isEndOfRange(reach, key),
    start: isEmpty ? atTheEnd(scope) : start,
    limit: options.limit,
    looksAhead: true,
    concurrency: Math.min(options.concurrency ?? DEFAULT_CONCURRENCY, MAX_ACTIVE_SEGMENTS),
    pace: paceFor(options),
  };
}
