import { BatchGetItemCommand, type BatchGetItemCommandOutput } from '@aws-sdk/client-dynamodb';
import { XspecError } from '../model/error.js';
import { MAX_BATCH_GETS } from '../model/limits.js';
import { identity } from '../model/values/compare.js';
import { type Entry, sendInChunks } from './chunks.js';
import { namesOf, send, type TableConfig } from './config.js';
import { captureKey, wireKeyId } from './keys.js';
import { checkOptions } from './options.js';
import { getSpec, reading } from './read.js';
import type { GetOptions } from './single.js';
import { checkSource, until } from './sources.js';
import { toWire, type WireItem } from './wire.js';

interface Lookup extends Entry {
  readonly input: unknown;
  readonly key: WireItem;
  done?: boolean;
  item?: WireItem;
}

export async function batchGet(
  config: TableConfig,
  keys: unknown,
  options: GetOptions = {},
): Promise<unknown[]> {
  checkOptions('batchGet', options, ['projection', 'consistentRead', 'signal']);
  checkSource('keys', keys);
  const { signal } = options;
  // Items come back in any order, and only their keys tell which is which.
  const read = reading(config, options.projection, namesOf(config.key));
  const request = { ConsistentRead: options.consistentRead, ...getSpec(read) };

  const lookups = new Map<string, Lookup>();
  const inOrder: Lookup[] = [];
  for await (const input of signal ? until(keys, signal) : keys) {
    const key = captureKey(config, input);
    const id = identity(key);
    if (!lookups.has(id)) lookups.set(id, { id, input, key: toWire(key) });
    inOrder.push(lookups.get(id) as Lookup);
  }

  const halt = await sendInChunks<Lookup>({
    chunkSize: MAX_BATCH_GETS,
    signal,
    entries: () => lookups.values(),
    async send(chunk) {
      const command = new BatchGetItemCommand({
        RequestItems: { [config.name]: { ...request, Keys: chunk.map(({ key }) => key) } },
      });
      const { Responses = {}, UnprocessedKeys = {} } = await send<BatchGetItemCommandOutput>(
        config.client,
        command,
        signal,
      );
      // Not looked up by the table's name, which may have been given as an ARN.
      for (const item of Object.values(Responses).flat())
        (lookups.get(wireKeyId(config, item)) as Lookup).item = item;
      const left = new Set(
        Object.values(UnprocessedKeys).flatMap(({ Keys = [] }) => Keys.map((key) => wireKeyId(config, key))),
      );
      for (const lookup of chunk) lookup.done = !left.has(lookup.id);
      return chunk.filter(({ done }) => !done);
    },
  });
  // A read that fails has lost nothing, so its error passes as it is.
  if (halt && !halt.retriesRanOut) throw halt.cause;

  const items: unknown[] = [];
  for (const { item } of inOrder) items.push(item && (await read.present(item)));
  if (!halt) return items;
  const unprocessed = [...lookups.values()].filter(({ done }) => !done).map(({ input }) => input);
  throw new XspecError(
    'batch-incomplete',
    `Cannot read ${unprocessed.length} of the keys from ${config.name}: retries ran out. Pass the error's unprocessed to batchGet later.`,
    { unprocessed, items, cause: halt.cause },
  );
}
