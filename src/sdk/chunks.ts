// Sends entries in chunks, with bounded concurrency and memory, and retries what DynamoDB leaves undone.
import { isNamed } from './failures.js';
import { sleep } from './waiting.js';

const CONCURRENT_CHUNKS = 8;
/** Attempts in a row that get nothing done. One that makes progress starts the count again. */
const MAX_FRUITLESS_ATTEMPTS = 15;
const FIRST_DELAY_MS = 20;
const MAX_DELAY_MS = 1000;
const THROTTLING = ['ProvisionedThroughputExceededException', 'ThrottlingException', 'RequestLimitExceeded'];

export interface Entry {
  /** The same for all entries on one item. */
  readonly id: string;
}

/** Why the work stopped early. */
export interface Halt {
  readonly retriesRanOut: boolean;
  readonly cause: unknown;
}

interface Job<E> {
  readonly chunkSize: number;
  readonly signal: AbortSignal | undefined;
  /** Must end soon after `halted` aborts. */
  entries(halted: AbortSignal): Iterable<E> | AsyncIterable<E>;
  /** Resolves to the entries that were left undone. */
  send(chunk: readonly E[]): Promise<readonly E[]>;
}

/** Settles only when no request is running. Of entries on one item, the later one is sent later, or in its place. */
export async function sendInChunks<E extends Entry>(job: Job<E>): Promise<Halt | undefined> {
  const control = new AbortController();
  const halted = control.signal;
  const halt = (cause: unknown, retriesRanOut = false): void =>
    control.abort({ cause, retriesRanOut } satisfies Halt);
  const onAbort = (): void => halt(job.signal?.reason);
  const running = new Map<Promise<void>, ReadonlyMap<string, E>>();

  async function drain(chunk: readonly E[]): Promise<void> {
    let rest = chunk;
    for (let attempt = 0, fruitless = 0; !halted.aborted; attempt++) {
      let throttled: unknown;
      const left = await job.send(rest).catch((error: unknown) => {
        if (!THROTTLING.some((name) => isNamed(error, name))) throw error;
        throttled = error;
        return rest;
      });
      if (!left.length) return;
      fruitless = left.length < rest.length ? 0 : fruitless + 1;
      rest = left;
      if (fruitless === MAX_FRUITLESS_ATTEMPTS) halt(throttled, true);
      else await sleep(Math.random() * Math.min(MAX_DELAY_MS, FIRST_DELAY_MS * 2 ** attempt), halted);
    }
  }

  async function dispatch(chunk: ReadonlyMap<string, E>): Promise<void> {
    const ids = [...chunk.keys()];
    const mustWait = (): boolean =>
      running.size >= CONCURRENT_CHUNKS ||
      [...running.values()].some((other) => ids.some((id) => other.has(id)));
    while (mustWait()) await Promise.race(running.keys());
    const task: Promise<void> = drain([...chunk.values()])
      .catch(halt)
      .finally(() => running.delete(task));
    running.set(task, chunk);
  }

  if (job.signal?.aborted) onAbort();
  job.signal?.addEventListener('abort', onAbort);
  try {
    let chunk = new Map<string, E>();
    for await (const entry of job.entries(halted)) {
      if (halted.aborted) break;
      if (chunk.set(entry.id, entry).size < job.chunkSize) continue;
      await dispatch(chunk);
      chunk = new Map();
    }
    if (chunk.size) await dispatch(chunk);
  } catch (error) {
    halt(error);
  }
  await Promise.all(running.keys());
  job.signal?.removeEventListener('abort', onAbort);
  return halted.reason as Halt | undefined;
}
