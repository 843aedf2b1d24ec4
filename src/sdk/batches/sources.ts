import { addDetails, addToMessage } from '../../model/error.js';
import { fail } from '../../model/fail.js';
import { isXspecError } from '../../model/is-error.js';
import { describe, isObject, isThenable } from '../../model/javascript.js';
import { unlessAborted } from '../requests/waiting.js';

/**
 * Entries for a batch: an array, or any iterable or async iterable, which is read as the batch goes.
 * Naming the array makes a compile error point at the wrong entry.
 */
export type Source<Entry> = readonly Entry[] | Iterable<Entry> | AsyncIterable<Entry>;

/** How long an entry that is already on its way is waited for after an abort, so that it can be reported. */
const GRACE_MS = 500;

export function checkSource(name: string, source: unknown): asserts source is Source<unknown> {
  if (isObject(source) && (Symbol.iterator in source || Symbol.asyncIterator in source)) return;
  const remedy = isThenable(source)
    ? 'Put await before it'
    : 'Pass an array, or an iterable or async iterable';
  fail('invalid-value', `use ${describe(source)} as the ${name} of a batch`, remedy);
}

/** The error of a bad entry, with its position in the source of this name. */
export function withPosition(error: unknown, position: number, name: string): unknown {
  if (isXspecError(error)) {
    addDetails(error, { position });
    addToMessage(error, `It is entry ${position} of the batch's ${name}.`);
  }
  return error;
}

interface SourceReader<Entry> {
  next(): Promise<IteratorResult<Entry, unknown>> | IteratorResult<Entry, unknown>;
  close(): unknown;
}

/**
 * A stream's iterator closes only after its pending read, and that entry would be lost. So the stream itself is
 * closed.
 */
function open<Entry>(source: Source<Entry>): SourceReader<Entry> {
  const stream = source as Partial<ReadableStream<Entry> & { readable: boolean; destroy(): void }>;
  if (stream.getReader) {
    const reader = stream.getReader();
    return { next: () => reader.read() as Promise<IteratorResult<Entry>>, close: () => reader.cancel() };
  }
  const iterator =
    Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  const close = (): unknown => {
    if (stream.readable !== undefined) stream.destroy?.();
    return iterator.return?.();
  };
  return { next: () => iterator.next(), close };
}

/**
 * Closes without waiting. A generator closes only after its pending entry, and the caller's error should not wait for
 * that.
 */
function quietly(close: () => unknown): void {
  new Promise((resolve) => resolve(close())).catch(() => undefined);
}

export const closeUnread = (source: Source<unknown>): void => quietly(() => open(source).close());

/** Ends when the signal aborts, even while the source is slow to give its next entry. */
export async function* entriesUntilAbort<Entry>(
  source: Source<Entry>,
  signal: AbortSignal,
): AsyncGenerator<Entry> {
  const reader = open(source);
  let next: IteratorResult<Entry, unknown> | undefined;
  try {
    while (!signal.aborted) {
      next = await unlessAborted(Promise.resolve(reader.next()), signal, GRACE_MS);
      if (!next || next.done) return;
      yield next.value;
    }
  } finally {
    if (!next?.done) quietly(reader.close);
  }
}
