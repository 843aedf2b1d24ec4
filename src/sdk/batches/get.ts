import { XspecError } from '../../model/error.js';
import { counted, sentence } from '../../model/fail.js';
import { MAX_BATCH_GETS } from '../../model/limits.js';
import type { MapNode } from '../../model/nodes.js';
import type { TableConfig } from '../definition/config.js';
import { keyId } from '../definition/key-schema.js';
import { captureKey } from '../keys/given.js';
import { type GetOptions, resultIfPresent } from '../reads/get.js';
import { projectionSpec, selectByKey } from '../reads/selection.js';
import { paceFor } from '../requests/pace.js';
import { batchItems, undoneIn, unitsOf } from '../requests/request.js';
import { send } from '../requests/send.js';
import { eventLoopYielder } from '../requests/waiting.js';
import { checkOptions } from '../support/options.js';
import { mapToWire, type WireItem } from '../support/wire/to-wire.js';
import { type BulkOptions, type Entry, type StopReason, sendInChunks } from './chunks.js';
import { entriesFor } from './matching.js';
import { checkSource, entriesUntilAbort, withPosition } from './sources.js';

/** One key to read, and what became of it. */
export interface Lookup extends Entry {
  readonly key: WireItem;
  /** The key as the caller gave it, for the error's `unprocessed`. */
  readonly input: unknown;
  done?: boolean;
  item?: WireItem | undefined;
}

/** A hundred keys are far below the limit on a request's bytes. */
export const lookupOf = (config: TableConfig, key: MapNode, input: unknown): Lookup => ({
  id: keyId(config, key),
  bytes: 0,
  key: mapToWire(key),
  input,
});

interface LookupOptions extends BulkOptions {
  /** The fields of the request beside its keys. */
  readonly fields: object;
  readonly metered?: boolean;
}

/**
 * Reads the items into `lookups`. Returns a `halt` when the retries run out. Other errors are thrown, since a failed
 * read loses nothing.
 */
export async function lookUp(
  config: TableConfig,
  lookups: Iterable<Lookup>,
  { fields, metered = false, ...options }: LookupOptions,
): Promise<{ halt: StopReason | undefined; units: number }> {
  let units = 0;
  const halt = await sendInChunks<Lookup>({
    ...options,
    chunkSize: MAX_BATCH_GETS,
    graceMs: 0,
    entries: () => [lookups],
    async send(chunk, signal) {
      const input = { RequestItems: { [config.name]: { ...fields, Keys: chunk.map(({ key }) => key) } } };
      const reply = await send({
        operation: 'BatchGetItem',
        input,
        tables: [config],
        signal,
        metered,
        pace: options.pace,
        items: chunk.length,
      });
      units += unitsOf(reply);
      const items = batchItems(reply);
      for (const [i, lookup] of entriesFor(config, chunk, items).entries()) lookup.item = items[i];
      const left = entriesFor(config, chunk, undoneIn(reply));
      for (const lookup of chunk) lookup.done = !left.includes(lookup);
      return left;
    },
  });
  if (halt && !halt.retriesRanOut) throw halt.cause;
  return { halt, units };
}

export function incompleteRead(
  config: TableConfig,
  halt: StopReason,
  lookups: Iterable<Lookup>,
  items: unknown[],
): XspecError {
  const unprocessed = [...lookups].filter(({ done }) => !done).map(({ input }) => input);
  const problem = `read ${counted(unprocessed.length)} of the keys from ${config.name}: DynamoDB kept leaving them unread, and retries ran out`;
  const message = sentence(
    problem,
    "Pass the error's unprocessed to batchGet later, or slow down with unitsPerSecond",
  );
  return new XspecError('batch-incomplete', message, { unprocessed, items, cause: halt.cause });
}

interface Options extends GetOptions {
  readonly concurrency?: number | undefined;
  readonly unitsPerSecond?: number | undefined;
}

function keyAt(config: TableConfig, input: unknown, position: number): MapNode {
  try {
    return captureKey(config, input);
  } catch (error) {
    throw withPosition(error, position, 'keys');
  }
}

export async function batchGet(
  config: TableConfig,
  keys: unknown,
  options: Options = {},
  ...extra: unknown[]
): Promise<unknown[]> {
  checkOptions(
    'batchGet',
    options,
    ['projection', 'consistentRead', 'concurrency', 'unitsPerSecond', 'signal'],
    extra,
  );
  checkSource('keys', keys);
  const { signal, concurrency } = options;
  const selection = selectByKey(config, options.projection, config.key.names);
  const fields = { ConsistentRead: options.consistentRead, ...projectionSpec(selection) };
  const yieldNow = eventLoopYielder();

  const lookups = new Map<string, Lookup>();
  const inOrder: Lookup[] = [];
  for await (const input of signal ? entriesUntilAbort(keys, signal) : keys) {
    const own = lookupOf(config, keyAt(config, input, inOrder.length), input);
    const lookup = lookups.get(own.id) ?? own;
    lookups.set(lookup.id, lookup);
    inOrder.push(lookup);
    await yieldNow();
  }

  const { halt } = await lookUp(config, lookups.values(), {
    fields,
    signal,
    concurrency,
    pace: paceFor(options),
  });
  const items: unknown[] = [];
  for (const { item } of inOrder) {
    items.push(await resultIfPresent(config, item, selection));
    await yieldNow();
  }
  if (!halt) return items;
  throw incompleteRead(config, halt, lookups.values(), items);
}
