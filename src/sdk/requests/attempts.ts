// What is known of the attempts at one write. Whether it is in doubt follows from that alone.
import { looksLost, wasNotApplied } from './faults.js';

/** The SDK says how often it tried, on its output and on its error. */
const reportedBy = (outcome: unknown): number =>
  (outcome as { $metadata?: { attempts?: number } } | undefined)?.$metadata?.attempts ?? 1;

export class Attempts {
  /** Whether one of them may have been applied. */
  inDoubt: boolean;
  /** How many have left. */
  count = 0;
  /** That of the last one that left. */
  lastError: unknown;
  /** Whether it may be sent again once it is in doubt. */
  readonly repeatable: boolean;
  #withheld = false;
  /** How many have been seen since the client last answered. */
  #seen = 0;

  constructor(repeatable: boolean, inDoubt: boolean) {
    this.repeatable = repeatable;
    this.inDoubt = inDoubt;
  }

  /** Makes an attempt inside the SDK's retries, unless that could apply the write twice. */
  async make<Result>(attempt: () => Promise<Result>): Promise<Result> {
    this.#seen++;
    const wasInDoubt = this.inDoubt;
    if (wasInDoubt && !this.repeatable) {
      this.#withheld = true;
      // The SDK retries no plain error. `unmasked` gives the network's own back.
      throw new Error((this.lastError as Error | undefined)?.message);
    }
    this.inDoubt = true;
    this.count++;
    try {
      return await attempt();
    } catch (error) {
      this.lastError = error;
      this.inDoubt = wasInDoubt || !wasNotApplied(error);
      throw error;
    }
  }

  unmasked(error: unknown): unknown {
    return this.#withheld ? (this.lastError ?? error) : error;
  }

  /** Takes what the client answered. Behind a mock, or a wrapper that makes its own command, that is all there is. */
  answered(outcome: unknown, failed: boolean): void {
    if (!this.#seen) {
      this.count += reportedBy(outcome);
      this.lastError = outcome;
      this.inDoubt ||= failed && (looksLost(outcome) || reportedBy(outcome) > 1);
    }
    this.#seen = 0;
  }
}
