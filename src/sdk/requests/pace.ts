import { sleep, throwIfAborted, unlessAborted } from './waiting.js';

/** A request is sized to cost this much of a second's capacity, so that the rate holds over short spans too. */
const SECONDS_PER_REQUEST = 0.25;
/** Timers fire a little late. Later requests make up for a delay of up to this long. */
const SLACK_MS = 100;

/** Tells the pace what a request cost, and for how many items. */
export type Settle = (units: number, items: number) => void;

/** Holds the requests of one call to a rate of capacity units, which it learns from DynamoDB's replies. */
export class Pace {
  readonly #rate: number;
  readonly #signal: AbortSignal | undefined;
  /** The time before which no further request may start, given the units that were used or reserved so far. */
  #paidAt = performance.now();
  #unitsPerItem: number | undefined;
  /** Is pending while the first request runs. Others wait for it, since the cost of an item is not known yet. */
  #first: Promise<void> | undefined;

  constructor(unitsPerSecond: number, signal: AbortSignal | undefined) {
    this.#signal = signal;
    this.#rate = unitsPerSecond;
  }

  /** How many items the next request should take. */
  get items(): number {
    if (this.#unitsPerItem === undefined) return 1;
    // A request costs up to a unit, however little it reads.
    const units = Math.max(1, this.#rate * SECONDS_PER_REQUEST);
    return Math.max(1, Math.floor(units / this.#unitsPerItem));
  }

  /** Waits until a request for this many items may be sent, and reserves its likely cost. Throws after an abort. */
  async turn(items: number): Promise<Settle> {
    const signal = this.#signal;
    while (!signal?.aborted) {
      const wait = this.#paidAt - performance.now();
      if (this.#first) await unlessAborted(this.#first, signal);
      else if (wait > 0) await sleep(Math.min(wait, SLACK_MS), signal);
      else break;
    }
    throwIfAborted(signal);
    const expected = (this.#unitsPerItem ?? 0) * items;
    this.#paidAt = Math.max(this.#paidAt, performance.now() - SLACK_MS) + this.#millisecondsFor(expected);
    const release = this.#unitsPerItem === undefined ? this.#holdOthers() : undefined;
    return (units, done) => {
      this.#paidAt += this.#millisecondsFor(units - expected);
      if (done > 0) this.#unitsPerItem = units / done;
      release?.();
    };
  }

  #millisecondsFor(units: number): number {
    return (units / this.#rate) * 1000;
  }

  #holdOthers(): () => void {
    let resolve: () => void;
    this.#first = new Promise((done) => {
      resolve = done;
    });
    return () => {
      this.#first = undefined;
      resolve();
    };
  }
}

export function paceFor(options: {
  unitsPerSecond?: number | undefined;
  signal?: AbortSignal | undefined;
}): Pace | undefined {
  return options.unitsPerSecond === undefined ? undefined : new Pace(options.unitsPerSecond, options.signal);
}
