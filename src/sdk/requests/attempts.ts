// Records the attempts at one request. A write is "in doubt" if an attempt failed and may still have been applied.

import type { Request } from './request.js';
import { looksLost, sdkFields, wasNotApplied } from './sdk-errors.js';

/** The SDK says how often it tried, on its output and on its error. */
const reportedBy = (outcome: unknown): number => sdkFields(outcome).$metadata?.attempts ?? 1;

export class Attempts {
  /** Whether one of the attempts may have been applied. */
  inDoubt: boolean;
  /** How many attempts have been sent. */
  count = 0;
  /** The error of the last attempt that was sent. */
  lastError: unknown;
  /** Whether the write may be sent again once it is in doubt. */
  readonly repeatable: boolean;
  /** Whether our middleware saw the attempts since the client last answered. Behind a mock it does not. */
  isWatched = false;
  readonly #resendUntil: number;
  readonly #stopsRetries: AbortSignal | undefined;
  #mask: Error | undefined;

  constructor({ once, startsInDoubt, resendUntil, stopsRetries }: Request) {
    this.#stopsRetries = stopsRetries;
    this.repeatable = !once;
    this.inDoubt = startsInDoubt === true;
    this.#resendUntil = resendUntil ?? Number.POSITIVE_INFINITY;
  }

  /** Makes an attempt inside the SDK's retries, unless that could apply the write twice. */
  async make<Result>(attempt: () => Promise<Result>): Promise<Result> {
    if (!this.#maySend()) throw this.#masked();
    const wasInDoubt = this.inDoubt;
    this.inDoubt = true;
    this.count++;
    try {
      return await attempt();
    } catch (error) {
      this.lastError = error;
      this.inDoubt = wasInDoubt || !wasNotApplied(error);
      // The SDK takes from its retry quota as soon as it sees an error that it can retry. So the error is masked here,
      // and not at the next attempt.
      throw this.#maySend() ? error : this.#masked();
    }
  }

  #maySend(): boolean {
    if (this.count > 0 && this.#stopsRetries?.aborted) return false;
    return !this.inDoubt || (this.repeatable && Date.now() <= this.#resendUntil);
  }

  /**
   * Hides the last error behind a plain `Error`, which the SDK does not retry. `unmasked` gives the real error back.
   */
  #masked(): Error {
    this.#mask = new Error(sdkFields(this.lastError).message);
    return this.#mask;
  }

  unmasked(error: unknown): unknown {
    return error === this.#mask ? (this.lastError ?? error) : error;
  }

  /**
   * Records the client's answer. Behind a mock, or a wrapper that makes its own command, the single attempts cannot be
   * seen.
   */
  answered(outcome: unknown, failed: boolean): void {
    if (!this.isWatched) {
      this.count += reportedBy(outcome);
      this.lastError = outcome;
      this.inDoubt ||= failed && (looksLost(outcome) || reportedBy(outcome) > 1);
    }
    this.isWatched = false;
  }
}
