// Sends entries in chunks, with bounded concurrency and memory, and retries what DynamoDB leaves undone.

import type { Pace } from '../requests/pace.js';
import { isThrottling } from '../requests/sdk-errors.js';
import { backOff, eventLoopYielder, onAbort, unlessAborted, withOwnSignal } from '../requests/waiting.js';

export const DEFAULT_CONCURRENCY = 8;
/** How many attempts in a row may get nothing done. Any progress resets the count and the delay. */
const MAX_FRUITLESS_ATTEMPTS = 15;
/** DynamoDB's 16 MB, with room for what surrounds the entries. */
const MAX_CHUNK_BYTES = 15_900_000;
/** How long a chunk that is not full waits for a slow source. */
const LINGER_MS = 250;

export interface Entry {
  /** Identifies the item. Entries for the same item have the same id. */
  readonly id: string;
  /** An upper bound of the bytes that the entry adds to a request. */
  readonly bytes: number;
}

/** Why the work stopped early. */
export interface StopReason {
  readonly retriesRanOut: boolean;
  readonly cause: unknown;
}

export interface BulkOptions {
  readonly concurrency?: number | undefined;
  readonly pace?: Pace | undefined;
  readonly signal?: AbortSignal | undefined;
}

interface Job<E> extends BulkOptions {
  readonly chunkSize: number;
  /** How long a running request may go on after an abort. */
  readonly graceMs: number;
  /** Yields the entries in groups that are available without waiting. It must end soon after `halted` aborts. */
  entries(halted: AbortSignal): Iterable<Iterable<E>> | AsyncIterable<Iterable<E>>;
  /** Resolves to the entries that were left undone. */
  send(chunk: readonly E[], signal: AbortSignal | undefined): Promise<readonly E[]>;
}

/** Sends chunks until they are done. Two chunks that share an item are sent in order. */
class Senders<E extends Entry> {
  readonly #job: Job<E>;
  readonly #control = new AbortController();
  /**
   * Ends the running requests. It is made only for a job that can be aborted, since a signal turns the SDK's cache
   * off.
   */
  readonly #cutOff: AbortController | undefined;
  readonly #running = new Map<Promise<void>, ReadonlyMap<string, E>>();

  constructor(job: Job<E>) {
    this.#job = job;
    this.#cutOff = job.signal ? new AbortController() : undefined;
  }

  /** Aborts when the work stops early, with a `StopReason` as its reason. */
  get halted(): AbortSignal {
    return this.#control.signal;
  }

  halt(cause: unknown, retriesRanOut = false): void {
    this.#control.abort({ cause, retriesRanOut } satisfies StopReason);
  }

  /** Resolves once the chunk is under way. */
  async start(chunk: ReadonlyMap<string, E>): Promise<void> {
    const ids = [...chunk.keys()];
    const mustWait = (): boolean =>
      this.#running.size >= (this.#job.concurrency ?? DEFAULT_CONCURRENCY) ||
      [...this.#running.values()].some((other) => ids.some((id) => other.has(id)));
    while (mustWait()) await Promise.race(this.#running.keys());
    const task: Promise<void> = this.#drain([...chunk.values()])
      .catch((error: unknown) => this.halt(error))
      .finally(() => this.#running.delete(task));
    this.#running.set(task, chunk);
  }

  async finish(): Promise<void> {
    await Promise.all(this.#running.keys());
    this.#cutOff?.abort();
  }

  async #drain(chunk: readonly E[]): Promise<void> {
    let rest = chunk;
    let fruitless = 0;
    while (!this.halted.aborted) {
      const { left, throttled } = await this.#send(rest);
      if (!left.length) return;
      fruitless = left.length < rest.length ? 0 : fruitless + 1;
      rest = left;
      if (fruitless === MAX_FRUITLESS_ATTEMPTS) this.halt(throttled, true);
      else await backOff(Math.max(0, fruitless - 1), this.halted);
    }
  }

  async #send(chunk: readonly E[]): Promise<{ left: readonly E[]; throttled?: unknown }> {
    const { send, signal, graceMs } = this.#job;
    try {
      const request = withOwnSignal(this.#cutOff?.signal, (own) => send(chunk, own));
      return { left: (await unlessAborted(request, signal, graceMs)) ?? chunk };
    } catch (error) {
      if (!isThrottling(error)) throw error;
      return { left: chunk, throttled: error };
    }
  }
}

/**
 * Settles only when every request has been answered or cut off. Of two entries for one item, the later is sent after
 * the earlier, or replaces it.
 */
export async function sendInChunks<E extends Entry>(job: Job<E>): Promise<StopReason | undefined> {
  const senders = new Senders(job);
  const stopListening = onAbort(job.signal, () => senders.halt(job.signal?.reason));
  const yieldNow = eventLoopYielder();
  let chunk = new Map<string, E>();
  let bytes = 0;
  let linger: ReturnType<typeof setTimeout> | undefined;
  let started = Promise.resolve();

  function flush(): Promise<void> {
    const full = chunk;
    clearTimeout(linger);
    [chunk, bytes, linger] = [new Map(), 0, undefined];
    // The timer flushes too, so chunks queue up to keep their order.
    if (full.size) started = started.then(() => senders.start(full));
    return started;
  }

  try {
    for await (const run of job.entries(senders.halted)) {
      for (const entry of run) {
        if (senders.halted.aborted) break;
        if (bytes + entry.bytes > MAX_CHUNK_BYTES) await flush();
        chunk.set(entry.id, entry);
        bytes += entry.bytes;
        if (chunk.size < Math.min(job.chunkSize, job.pace?.items ?? job.chunkSize)) continue;
        await flush();
        await yieldNow();
      }
      if (chunk.size) linger ??= setTimeout(flush, LINGER_MS);
      await started;
      await yieldNow();
    }
  } catch (error) {
    senders.halt(error);
  }
  await flush();
  await senders.finish();
  stopListening();
  return senders.halted.reason as StopReason | undefined;
}
