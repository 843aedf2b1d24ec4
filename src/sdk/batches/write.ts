import type { WriteRequest } from '@aws-sdk/client-dynamodb';
import { XspecError } from '../../model/error.js';
import { counted, fail, sentence } from '../../model/fail.js';
import { getOwn, isPlainObject, nameOf } from '../../model/javascript.js';
import { MAX_BATCH_WRITES } from '../../model/limits.js';
import type { TableConfig } from '../definition/config.js';
import { keyId } from '../definition/key-schema.js';
import { paceFor } from '../requests/pace.js';
import { undoneIn } from '../requests/request.js';
import { send } from '../requests/send.js';
import { eventLoopYielder } from '../requests/waiting.js';
import { checkOptions } from '../support/options.js';
import { sentSize } from '../support/wire/sent-size.js';
import { mapToWire } from '../support/wire/to-wire.js';
import type { Change } from '../writes/change.js';
import { runHooks } from '../writes/hooks.js';
import { takeByKey, takePut } from '../writes/intake.js';
import { type Entry, type StopReason, sendInChunks } from './chunks.js';
import { entriesFor } from './matching.js';
import { checkSource, closeUnread, entriesUntilAbort, type Source, withPosition } from './sources.js';

const WRITE_TYPES = ['put', 'delete'] as const;
type WriteType = (typeof WRITE_TYPES)[number];

/** After an abort, running requests get this long to answer, so that the report is exact where it can be. */
const GRACE_MS = 2000;

interface BatchEntry extends Entry {
  readonly type: WriteType;
  readonly input: unknown;
  readonly request: WriteRequest;
}

interface Options {
  readonly concurrency?: number | undefined;
  readonly unitsPerSecond?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

const changeFor = async (config: TableConfig, type: WriteType, input: unknown): Promise<Change> =>
  runHooks(
    type === 'put'
      ? takePut(config, input, {}, 'batch')
      : takeByKey(config, type, input, {}, { batch: true }),
  );

/** Knows which of the caller's entries are not yet written. */
class PendingEntries {
  readonly open = { put: new Map<string, BatchEntry>(), delete: new Map<string, BatchEntry>() };
  readonly taken = { put: 0, delete: 0 };
  /** The entry that is being checked, or that failed its checks. */
  refused: { type: WriteType; input: unknown } | undefined;

  async take(config: TableConfig, type: WriteType, input: unknown): Promise<BatchEntry> {
    const position = this.taken[type]++;
    this.refused = { type, input };
    const { key, item, size } = await changeFor(config, type, input).catch((error: unknown) => {
      throw withPosition(error, position, type);
    });
    this.refused = undefined;
    const sent = item ?? mapToWire(key);
    const request = item ? { PutRequest: { Item: sent } } : { DeleteRequest: { Key: sent } };
    const entry = { id: keyId(config, key), bytes: sentSize(sent, size), type, input, request };
    this.open[type].set(entry.id, entry);
    return entry;
  }

  close(entry: BatchEntry): void {
    if (this.open[entry.type].get(entry.id) === entry) this.open[entry.type].delete(entry.id);
    // If a batch puts an item and deletes it, only the delete may be sent. The put must then not be reported as undone.
    if (entry.type === 'delete') this.open.put.delete(entry.id);
  }

  unprocessed(type: WriteType): unknown[] {
    const inputs = [...this.open[type].values()].map(({ input }) => input);
    return this.refused?.type === type ? [...inputs, this.refused.input] : inputs;
  }
}

export async function batchWrite(
  config: TableConfig,
  batch: { readonly [K in WriteType]?: Source<unknown> | undefined },
  options: Options = {},
  ...extra: unknown[]
): Promise<void> {
  if (isPlainObject(batch) && ['update', 'patch'].some((name) => getOwn(batch, name) !== undefined)) {
    fail(
      'unused-part',
      'change a part of an item in batchWrite, which only puts and deletes',
      'Call update() or patch() for each item, or put up to 100 of tx.update into transactWrite',
    );
  }
  checkOptions('batchWrite', batch, WRITE_TYPES, []);
  checkOptions('batchWrite', options, ['concurrency', 'unitsPerSecond', 'signal'], extra);
  const { put = [], delete: removals = [] } = batch;
  const sources = { put, delete: removals };
  const unread = new Set<Source<unknown>>([put, removals]);
  try {
    await writeAll(config, sources, options, unread);
  } finally {
    for (const source of unread) if (!Array.isArray(source)) closeUnread(source);
  }
}

/** Removes each source from `unread` when it starts to read it. The caller closes the sources that are left. */
async function writeAll(
  config: TableConfig,
  sources: Record<WriteType, Source<unknown>>,
  options: Options,
  unread: Set<Source<unknown>>,
): Promise<void> {
  const pending = new PendingEntries();
  const pace = paceFor(options);
  const yieldNow = eventLoopYielder();

  // An array is checked whole before anything is sent.
  for (const type of WRITE_TYPES) {
    const source = sources[type];
    checkSource(type, source);
    if (!Array.isArray(source)) continue;
    for (const input of [...source]) {
      await pending.take(config, type, input);
      if (pending.taken[type] % MAX_BATCH_WRITES === 0) await yieldNow();
    }
  }

  const halt = await sendInChunks<BatchEntry>({
    concurrency: options.concurrency,
    signal: options.signal,
    pace,
    chunkSize: MAX_BATCH_WRITES,
    graceMs: GRACE_MS,
    async *entries(halted) {
      for (const type of WRITE_TYPES) {
        unread.delete(sources[type]);
        if (Array.isArray(sources[type])) yield [...pending.open[type].values()];
        else {
          for await (const input of entriesUntilAbort(sources[type], halted)) {
            yield [await pending.take(config, type, input)];
          }
        }
      }
    },
    async send(chunk, signal) {
      const input = { RequestItems: { [config.name]: chunk.map(({ request }) => request) } };
      const reply = await send({
        operation: 'BatchWriteItem',
        input,
        tables: [config],
        signal,
        stopsRetries: options.signal,
        pace,
        items: chunk.length,
      });
      const left = entriesFor(config, chunk, undoneIn(reply));
      for (const entry of chunk) if (!left.includes(entry)) pending.close(entry);
      return left;
    },
  });
  if (halt) throw incompleteWrite(config, halt, pending);
}

function incompleteWrite(
  config: TableConfig,
  { cause, retriesRanOut }: StopReason,
  pending: PendingEntries,
): unknown {
  const { taken } = pending;
  // If the first entry is bad, nothing has been sent or lost, so its own error is enough.
  if (pending.refused && taken.put + taken.delete === 1) return cause;
  const unprocessed = { put: pending.unprocessed('put'), delete: pending.unprocessed('delete') };
  const message = sentence(
    `finish the batch on ${config.name}: ${retriesRanOut ? 'retries ran out' : `it was stopped by ${nameOf(cause)}`}`,
    `${pending.refused ? 'Mend the entry that its cause is about, and send' : 'Send'} the error's unprocessed again, which holds ${counted(unprocessed.put.length)} to put and ${counted(unprocessed.delete.length)} to delete; of a source that is not an array, also send what comes after the error's taken`,
  );
  return new XspecError('batch-incomplete', message, { unprocessed, taken, cause });
}
