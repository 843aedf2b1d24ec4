// Waiting that an abort cuts short, and that leaves no timer or listener behind.

import { nameOf } from '../../model/javascript.js';

interface Listener {
  readonly callbacks: Set<() => void>;
  handleEvent(): void;
}

const listeners = new WeakMap<AbortSignal, Listener>();

/**
 * Calls `callback` on an abort, and returns a function that unsubscribes. Callbacks share one listener, since Node
 * warns of more than ten.
 */
export function onAbort(signal: AbortSignal | undefined, callback: () => void): () => void {
  if (signal?.aborted) callback();
  if (!signal || signal.aborted) return () => undefined;
  const listener = listeners.get(signal) ?? listen(signal);
  listener.callbacks.add(callback);
  return () => {
    // While it has a listener, a signal of `AbortSignal.any` is never collected.
    if (!listener.callbacks.delete(callback) || listener.callbacks.size) return;
    signal.removeEventListener('abort', listener.handleEvent);
    listeners.delete(signal);
  };
}

function listen(signal: AbortSignal): Listener {
  const callbacks = new Set<() => void>();
  const handleEvent = (): void => {
    for (const each of callbacks) each();
  };
  const listener = { callbacks, handleEvent };
  listeners.set(signal, listener);
  signal.addEventListener('abort', handleEvent, { once: true });
  return listener;
}

/** The result of `promise`, or `undefined` once `graceMs` have passed since the signal aborted. */
export function unlessAborted<Result>(
  promise: Promise<Result>,
  signal: AbortSignal | undefined,
  graceMs = 0,
): Promise<Result | undefined> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const stopListening = onAbort(signal, () => {
      timer = setTimeout(resolve, graceMs, undefined);
    });
    promise.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      stopListening();
    });
  });
}

/** An error like the SDK's own for an aborted request. */
export const abortError = (cause: unknown): Error =>
  Object.assign(new Error('Request aborted', { cause }), { name: 'AbortError' });

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal.reason);
}

/** For the `catch` of a request that a call can do without. An abort still ends the call. */
export const ignoreUnlessAborted = (signal: AbortSignal | undefined) => (): undefined => {
  throwIfAborted(signal);
  return undefined;
};

/** The result of `work`, or an `AbortError`. */
export function untilAborted<Result>(
  work: Result,
  signal: AbortSignal | undefined,
): Result | Promise<Awaited<Result>> {
  if (!signal) return work;
  const boxed = Promise.resolve(work).then(
    (result) => ({ result }),
    // An abort while a reply's body arrives shows as a broken connection.
    (error) =>
      Promise.reject(signal.aborted && nameOf(error) !== 'AbortError' ? abortError(signal.reason) : error),
  );
  return unlessAborted(boxed, signal).then((done) =>
    done ? done.result : Promise.reject(abortError(signal.reason)),
  );
}

/** Ends early when the signal aborts. */
export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    let stopListening = (): void => undefined;
    const wake = (): void => {
      clearTimeout(timer);
      stopListening();
      resolve();
    };
    const timer = setTimeout(wake, ms);
    stopListening = onAbort(signal, wake);
  });
}

const FIRST_DELAY_MS = 20;
const MAX_DELAY_MS = 1000;

/** Waits a random time, whose bound doubles with each failure in a row, from 0. */
export const backOff = (failures: number, signal: AbortSignal | undefined): Promise<void> =>
  sleep(Math.random() * Math.min(MAX_DELAY_MS, FIRST_DELAY_MS * 2 ** failures), signal);

/** Runs one of many requests under a signal of its own, since the SDK adds a listener for each. */
export async function withOwnSignal<Result>(
  signal: AbortSignal | undefined,
  run: (signal: AbortSignal | undefined) => Promise<Result>,
  timeoutMs?: number,
): Promise<Result> {
  if (!signal && timeoutMs === undefined) return run(undefined);
  const own = new AbortController();
  const stopListening = onAbort(signal, () => own.abort(signal?.reason));
  const timer = timeoutMs === undefined ? undefined : setTimeout(() => own.abort(), timeoutMs);
  return run(own.signal).finally(() => {
    clearTimeout(timer);
    stopListening();
  });
}

const LONGEST_STALL_MS = 25;

/**
 * Yields to the event loop without a timer, since a test may fake timers. jsdom has no `MessageChannel`, so there it
 * does not wait.
 */
async function nextTurn(): Promise<void> {
  if (typeof MessageChannel !== 'function') return;
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(0);
  await new Promise((resolve) => Object.assign(port1, { onmessage: resolve }));
  port1.close();
}

/** Returns a function that a long loop awaits at each step. Every 25 ms, it lets timers and other requests run. */
export function eventLoopYielder(): () => Promise<void> | undefined {
  let since = performance.now();
  return () => {
    if (performance.now() - since < LONGEST_STALL_MS) return undefined;
    return nextTurn().then(() => {
      since = performance.now();
    });
  };
}
