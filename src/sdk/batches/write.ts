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
import { atPosition, checkSource, closeUnread, type Source, untilAbort } from './sources.js';

const KINDS = ['put', 'delete'] as const;
type Kind = (typeof KINDS)[number];

/** After an abort, running requests get this long to answer, so that the report is exact where it can be. */
const GRACE_MS = 2000;

interface BatchEntry extends Entry {
  readonly kind: Kind;
  readonly input: unknown;
  readonly request: WriteRequest;
}

interface Options {
  readonly concurrency?: number | undefined;
  readonly unitsPerSecond?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

const changeFor = async (config: TableConfig, kind: Kind, input: unknown): Promise<Change> =>
  runHooks(
    kind === 'put'
      ? takePut(config, input, {}, 'batch')
      : takeByKey(config, kind, input, {}, { batch: true }),
  );

/** Knows which of the caller's entries are not yet written. */
class PendingEntries {
  readonly open = { put: new Map<string, BatchEntry>(), delete: new Map<string, BatchEntry>() };
  readonly taken = { put: 0, delete: 0 };
  /** The entry that is being checked, or that failed its checks. */
  refused: { kind: Kind; input: unknown } | undefined;

  async take(config: TableConfig, kind: Kind, input: unknown): Promise<BatchEntry> {
    const position = this.taken[kind]++;
    this.refused = { kind, input };
    const { key, item, size } = await changeFor(config, kind, input).catch((error: unknown) => {
      throw atPosition(error, position, kind);
    });
    this.refused = undefined;
    const sent = item ?? mapToWire(key);
    const request = item ? { PutRequest: { Item: sent } } : { DeleteRequest: { Key: sent } };
    const change = { id: keyId(config, key), bytes: sentSize(sent, size), kind, input, request };
    this.open[kind].set(change.id, change);
    return change;
  }

  close(change: BatchEntry): void {
    if (this.open[change.kind].get(change.id) === change) this.open[change.kind].delete(change.id);
    // A delete may have replaced a put of the same item, which must not be reported for another try.
    if (change.kind === 'delete') this.open.put.delete(change.id);
  }

  unprocessed(kind: Kind): unknown[] {
    const inputs = [...this.open[kind].values()].map(({ input }) => input);
    return this.refused?.kind === kind ? [...inputs, this.refused.input] : inputs;
  }
}

export async function batchWrite(
  config: TableConfig,
  batch: { readonly [K in Kind]?: Source<unknown> | undefined },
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
  checkOptions('batchWrite', batch, KINDS, []);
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
  sources: Record<Kind, Source<unknown>>,
  options: Options,
  unread: Set<Source<unknown>>,
): Promise<void> {
  const pending = new PendingEntries();
  const pace = paceFor(options);
  const yieldNow = eventLoopYielder();

  // An array is checked whole before anything is sent.
  for (const kind of KINDS) {
    const source = sources[kind];
    checkSource(kind, source);
    if (!Array.isArray(source)) continue;
    for (const input of [...source]) {
      await pending.take(config, kind, input);
      if (pending.taken[kind] % MAX_BATCH_WRITES === 0) await yieldNow();
    }
  }

  const halt = await sendInChunks<BatchEntry>({
    concurrency: options.concurrency,
    signal: options.signal,
    pace,
    chunkSize: MAX_BATCH_WRITES,
    graceMs: GRACE_MS,
    async *entries(halted) {
      for (const kind of KINDS) {
        unread.delete(sources[kind]);
        if (Array.isArray(sources[kind])) yield [...pending.open[kind].values()];
        else {
          for await (const input of untilAbort(sources[kind], halted)) {
            yield [await pending.take(config, kind, input)];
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
      for (const change of chunk) if (!left.includes(change)) pending.close(change);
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
  // Where the very first entry is bad, nothing has been sent or lost.
  if (pending.refused && taken.put + taken.delete === 1) return cause;
  const unprocessed = { put: pending.unprocessed('put'), delete: pending.unprocessed('delete') };
  const message = sentence(
    `finish the batch on ${config.name}: ${retriesRanOut ? 'retries ran out' : `it was stopped by ${nameOf(cause)}`}`,
    `${pending.refused ? 'Mend the entry that its cause is about, and send' : 'Send'} the error's unprocessed again, which holds ${counted(unprocessed.put.length)} to put and ${counted(unprocessed.delete.length)} to delete; of a source that is not an array, also send what comes after the error's taken`,
  );
  return new XspecError('batch-incomplete', message, { unprocessed, taken, cause });
}
