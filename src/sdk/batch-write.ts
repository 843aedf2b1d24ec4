import {
  BatchWriteItemCommand,
  type BatchWriteItemCommandOutput,
  type WriteRequest,
} from '@aws-sdk/client-dynamodb';
import { XspecError } from '../model/error.js';
import { MAX_BATCH_WRITES } from '../model/limits.js';
import { identity } from '../model/values/compare.js';
import { type Entry, sendInChunks } from './chunks.js';
import { send, type TableConfig } from './config.js';
import { wireKeyId } from './keys.js';
import { checkOptions } from './options.js';
import { checkSource, until } from './sources.js';
import type { Abortable, Source } from './types.js';
import type { WireItem } from './wire.js';
import { describeWrite, prepareWrite } from './write.js';

const KINDS = ['put', 'delete'] as const;
type Kind = (typeof KINDS)[number];

interface Change extends Entry {
  readonly kind: Kind;
  readonly input: unknown;
  readonly request: WriteRequest;
}

export async function batchWrite(
  config: TableConfig,
  batch: { readonly [K in Kind]?: Source<unknown> | undefined },
  options: Abortable = {},
): Promise<void> {
  checkOptions('batchWrite', batch, KINDS);
  checkOptions('batchWrite', options, ['signal']);
  const { put = [], delete: removals = [] } = batch;
  const sources = { put, delete: removals };
  /** What has been taken, and is not known to be written. */
  const open = { put: new Map<string, Change>(), delete: new Map<string, Change>() };
  const taken = { put: 0, delete: 0 };
  let refused: { kind: Kind; input: unknown } | undefined;

  async function take(kind: Kind, input: unknown): Promise<Change> {
    taken[kind]++;
    refused = { kind, input };
    const { key, input: prepared } = await prepareWrite(config, {
      ...describeWrite(config, kind, input, {}),
      batch: true,
    });
    refused = undefined;
    const request = prepared.Item
      ? { PutRequest: { Item: prepared.Item } }
      : { DeleteRequest: { Key: prepared.Key } };
    const change = { id: identity(key), kind, input, request };
    open[kind].set(change.id, change);
    return change;
  }

  // An array is checked whole before anything is sent.
  for (const kind of KINDS) {
    const source = sources[kind];
    checkSource(kind, source);
    if (Array.isArray(source)) for (const input of source) await take(kind, input);
  }

  const halt = await sendInChunks<Change>({
    chunkSize: MAX_BATCH_WRITES,
    signal: options.signal,
    async *entries(halted) {
      for (const kind of KINDS) {
        if (Array.isArray(sources[kind])) yield* [...open[kind].values()];
        else for await (const input of until(sources[kind], halted)) yield take(kind, input);
      }
    },
    async send(chunk) {
      const command = new BatchWriteItemCommand({
        RequestItems: { [config.name]: chunk.map(({ request }) => request) },
      });
      // Without the signal: of a request that was cut off, nobody knows what it wrote.
      const { UnprocessedItems = {} } = await send<BatchWriteItemCommandOutput>(
        config.client,
        command,
        undefined,
      );
      const left = new Set(
        Object.values(UnprocessedItems)
          .flat()
          .map(({ PutRequest, DeleteRequest }) =>
            wireKeyId(config, (PutRequest?.Item ?? DeleteRequest?.Key) as WireItem),
          ),
      );
      for (const change of chunk) {
        if (left.has(change.id)) continue;
        if (open[change.kind].get(change.id) === change) open[change.kind].delete(change.id);
        // It may have taken the place of a put, which must not be repeated after it.
        if (change.kind === 'delete') open.put.delete(change.id);
      }
      return chunk.filter(({ id }) => left.has(id));
    },
  });
  if (!halt) return;
  if (refused && taken.put + taken.delete === 1) throw halt.cause;

  const inputs = (kind: Kind): unknown[] => [...open[kind].values()].map(({ input }) => input);
  const unprocessed = { put: inputs('put'), delete: inputs('delete') };
  if (refused) unprocessed[refused.kind].push(refused.input);
  const reason = halt.retriesRanOut
    ? 'retries ran out'
    : `stopped by ${(halt.cause as Error | undefined)?.name ?? 'its cause'}`;
  throw new XspecError(
    'batch-incomplete',
    `Cannot finish the batch on ${config.name}: ${reason}. The error's unprocessed holds ${unprocessed.put.length} puts and ${unprocessed.delete.length} deletes to send again.`,
    { unprocessed, taken, cause: halt.cause },
  );
}
