// What is known of the attempts at one write. Whether the write is in doubt follows from that alone.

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
  /** Whether the client has run the command's own middleware since it last answered, and so has shown every attempt. */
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
      // A retry that the SDK grants costs some of the client's quota, even if it is then withheld.
      throw this.#maySend() ? error : this.#masked();
    }
  }

  #maySend(): boolean {
    if (this.count > 0 && this.#stopsRetries?.aborted) return false;
    return !this.inDoubt || (this.repeatable && Date.now() <= this.#resendUntil);
  }

  /** The SDK retries no plain error. `unmasked` gives the network's own error back. */
  #masked(): Error {
    this.#mask = new Error(sdkFields(this.lastError).message);
    return this.#mask;
  }

  unmasked(error: unknown): unknown {
    return error === this.#mask ? (this.lastError ?? error) : error;
  }

  /** Takes what the client answered. Behind a mock, or a wrapper that makes its own command, nothing else is known. */
  answered(outcome: unknown, failed: boolean): void {
    if (!this.isWatched) {
      this.count += reportedBy(outcome);
      this.lastError = outcome;
      this.inDoubt ||= failed && (looksLost(outcome) || reportedBy(outcome) > 1);
    }
    this.isWatched = false;
  }
}
