// One page of a query or a scan.

import { holds } from '../../../evaluate/condition.js';
import { XspecError } from '../../../model/error.js';
import { sentence } from '../../../model/fail.js';
import { nameOf } from '../../../model/javascript.js';
import { captureItem } from '../../../model/values/item.js';
import { incompleteRead, lookUp, lookupOf } from '../../batches/get.js';
import { projectionSpec } from '../../reads/selection.js';
import { type Reply, unitsOf } from '../../requests/request.js';
import { send } from '../../requests/send.js';
import { ignoreUnlessAborted, withOwnSignal } from '../../requests/waiting.js';
import { dependsOnTime } from '../../rules/presence.js';
import { EXACT, pickFromWire, wireReader } from '../../support/wire/from-wire.js';
import type { WireItem } from '../../support/wire/to-wire.js';
import { notProjectedError } from './filtering.js';
import type { ReadPlan } from './plan.js';

export interface PageRequest {
  readonly segment: number;
  readonly after: WireItem | undefined;
  /** Whether `after` comes from the caller's cursor, and not from DynamoDB. */
  readonly resumes: boolean;
  /** DynamoDB's `Limit`. */
  readonly most: number | undefined;
  /** How many look-ups this page may run at once. */
  readonly concurrency: number;
}

export interface FetchedPage {
  /** The number of results. For `count()`, `items` is empty. */
  readonly count: number;
  readonly items: readonly WireItem[];
  /** For each item, the entry of the table or index that was read. It holds the start key for a cursor. */
  readonly keys: readonly WireItem[];
  /**
   * For each item, the attributes on which its kind and expiry were tested: those of the index, or of the table if the
   * index lacks them.
   */
  readonly tested: readonly WireItem[];
  readonly scanned: number;
  readonly units: number;
  readonly lastKey: WireItem | undefined;
}

const NO_MORE: FetchedPage = {
  count: 0,
  items: [],
  keys: [],
  tested: [],
  scanned: 0,
  units: 0,
  lastKey: undefined,
};

function sendPage(
  { config, scope, input, options, pace }: ReadPlan,
  { segment, after, most }: PageRequest,
): Promise<Reply> {
  const page = {
    ExclusiveStartKey: after,
    Limit: most,
    ...input,
    ...(scope.segments > 1 && { Segment: segment, TotalSegments: scope.segments }),
  };
  const operation = scope.operation === 'query' ? 'Query' : 'Scan';
  return withOwnSignal(options.signal, (signal) =>
    send({ operation, input: page, tables: [config], signal, pace, items: most, metered: true }),
  );
}

export async function fetchPage(planned: ReadPlan, request: PageRequest): Promise<FetchedPage> {
  if (request.after && planned.endsAt(request.after)) return NO_MORE;
  // Expiry is judged by the time of each request, and not by the time at which a long read began.
  const plan = dependsOnTime(planned.config) ? { ...planned, ...planned.timedParts() } : planned;
  const reply = await sendPage(plan, request).catch(async (error: unknown) => {
    if (nameOf(error) !== 'ValidationException') throw error;
    const explained = request.resumes ? await explainStart(plan, request, error) : error;
    const { notProjected } = plan.filtering;
    throw notProjected && explained === error
      ? notProjectedError(plan.scope.index, notProjected, error)
      : explained;
  });
  const { Items: all = [], ScannedCount: scanned = 0, LastEvaluatedKey } = reply;
  // DynamoDB leaves it out at the end, but its reference speaks of an empty one.
  const lastKey = Object.keys(LastEvaluatedKey ?? {}).length ? LastEvaluatedKey : undefined;
  const { looksUp, givesWhole, ownFilter, keyTest } = plan.filtering;
  const read = keyTest ? all.filter(keyTest) : all;
  const page = {
    count: reply.Items ? read.length : (reply.Count ?? 0),
    items: read,
    keys: read,
    tested: read,
    scanned,
    units: unitsOf(reply),
    lastKey,
  };
  if (!looksUp && !ownFilter) return page;

  const { stored, units } = looksUp
    ? await readFromTable(plan, read, request.concurrency)
    : { stored: read, units: 0 };
  // An item that the index still has may be gone from the table.
  const passes = stored.map(
    (item) => item && (!ownFilter || holds(ownFilter, wireReader(item))) && (keyTest?.(item) ?? true),
  );
  const keys = read.filter((_, i) => passes[i]);
  const tested = stored.filter((_, i) => passes[i]).filter((item) => item !== undefined);
  return {
    ...page,
    count: keys.length,
    items: givesWhole ? tested : keys,
    keys,
    tested,
    units: page.units + units,
  };
}

async function readFromTable(
  { config, options, filtering, pace }: ReadPlan,
  entries: readonly WireItem[],
  concurrency: number,
): Promise<{ stored: (WireItem | undefined)[]; units: number }> {
  const keys = entries.map((entry) => pickFromWire(entry, config.key.names, EXACT));
  const lookups = keys.map((key) => lookupOf(config, captureItem(key), key));
  const fields = { ConsistentRead: options.consistentRead, ...projectionSpec(filtering.fetched) };
  const { halt, units } = await lookUp(config, lookups, {
    fields,
    concurrency,
    pace,
    signal: options.signal,
    metered: true,
  });
  if (halt) throw incompleteRead(config, halt, lookups, []);
  return { stored: lookups.map(({ item }) => item), units };
}

/**
 * DynamoDB's error for a bad start key differs from its others only in wording. So this tries the request without
 * one.
 */
async function explainStart(plan: ReadPlan, request: PageRequest, cause: unknown): Promise<unknown> {
  const probe = await sendPage(plan, { ...request, after: undefined, most: 1 }).catch(
    ignoreUnlessAborted(plan.options.signal),
  );
  if (!probe) return cause;
  const { index, table, keyNames, operation } = plan.scope;
  const undeclared = Object.keys(probe.LastEvaluatedKey ?? {}).find((name) => !keyNames.includes(name));
  if (undeclared !== undefined) {
    const problem = `resume from a cursor on ${index ?? table}: it is declared without its key attribute ${undeclared}`;
    return new XspecError(
      'invalid-key',
      sentence(problem, 'Declare its sort key too, and start the read anew'),
      { path: [undeclared], cause },
    );
  }
  const problem = `resume from this cursor: its key has another type or shape than the key of ${index ?? table}`;
  return new XspecError(
    'invalid-cursor',
    sentence(problem, `Pass one that the same ${operation} gave, or none to start at the beginning`),
    { cause },
  );
}
