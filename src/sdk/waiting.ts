/**
 * The result of `promise`, or `undefined` once `graceMs` have passed since the signal aborted.
 * Unlike a race with a long-lived promise, it leaves nothing behind.
 */
export function unlessAborted<Result>(
  promise: Promise<Result>,
  signal: AbortSignal,
  graceMs = 0,
): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const onAbort = (): void => {
      timer = setTimeout(resolve, graceMs, undefined);
    };
    if (signal.aborted) onAbort();
    else signal.addEventListener('abort', onAbort, { once: true });
    promise.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      signal.removeEventListener('abort', onAbort);
    });
  });
}

/** Ends early when the signal aborts. */
export async function sleep(ms: number, signal: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const elapsed = new Promise((resolve) => {
    timer = setTimeout(resolve, ms);
  });
  await unlessAborted(elapsed, signal);
  clearTimeout(timer);
}
