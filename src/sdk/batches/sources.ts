import { fail } from '../../model/fail.js';
import { describe, isObject, isThenable } from '../../model/javascript.js';
import { unlessAborted } from '../requests/waiting.js';

/** Entries for a batch: an array, or any iterable or async iterable, which is read as the batch goes. */
export type Source<Entry> = Iterable<Entry> | AsyncIterable<Entry>;

/** How long an entry that is already on its way is waited for after an abort, so that it can be reported. */
const GRACE_MS = 500;

export function checkSource(name: string, source: unknown): asserts source is Source<unknown> {
  if (isObject(source) && (Symbol.iterator in source || Symbol.asyncIterator in source)) return;
  const remedy = isThenable(source)
    ? 'Put await before it'
    : 'Pass an array, or an iterable or async iterable';
  fail('invalid-value', `use ${describe(source)} as the ${name} of a batch`, remedy);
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
