import { fail } from '../model/fail.js';
import type { Source } from './types.js';
import { unlessAborted } from './waiting.js';

/** How long an entry that is already on its way is waited for after an abort, so that it can be reported. */
const GRACE_MS = 500;

export function checkSource(name: string, source: unknown): asserts source is Source<unknown> {
  if (
    typeof source !== 'object' ||
    !source ||
    !(Symbol.iterator in source || Symbol.asyncIterator in source)
  ) {
    fail('invalid-value', `use this ${typeof source} as ${name}`, 'Pass an array, or an async iterable');
  }
}

/** Ends when the signal aborts, even while the source is slow to give its next entry. */
export async function* until<Entry>(source: Source<Entry>, signal: AbortSignal): AsyncGenerator<Entry> {
  const iterator = (async function* () {
    yield* source;
  })();
  try {
    while (!signal.aborted) {
      const next = await unlessAborted(iterator.next(), signal, GRACE_MS);
      if (!next || next.done) return;
      yield next.value;
    }
  } finally {
    // Not awaited: a source closes only once it has answered, and the error that stopped us comes first.
    iterator.return().catch(() => undefined);
  }
}
