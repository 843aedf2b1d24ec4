// Sees each attempt that the SDK's own retry logic makes.
import { isConditionFailure, wasNotApplied } from './faults.js';

/** What is known of the attempts at one write. */
export class Attempts {
  /** Whether one of them may have been applied. */
  inDoubt = false;
  /** Whether the SDK was stopped from making another. */
  withheld = false;
  lastError: unknown;
  readonly #repeatable: boolean;
  #seenAny = false;

  /** A write that is not `repeatable` is never sent again once it is in doubt. */
  constructor(repeatable: boolean) {
    this.#repeatable = repeatable;
  }

  /**
   * A middleware that builds its own arguments can hide the attempts. Then any that came before a refusal is in
   * doubt.
   */
  endedIn(error: unknown, count: number): void {
    if (!this.#seenAny && count > 1 && isConditionFailure(error)) {
      this.inDoubt = true;
    }
  }

  async make<Result>(attempt: () => Promise<Result>): Promise<Result> {
    this.#seenAny = true;
    const wasInDoubt = this.inDoubt;
    if (wasInDoubt && !this.#repeatable) {
      this.withheld = true;
      // The SDK retries no plain error. The caller gets `lastError` in its place.
      throw new Error('withheld');
    }
    this.inDoubt = true;
    try {
      return await attempt();
    } catch (error) {
      this.lastError = error;
      this.inDoubt = wasInDoubt || !wasNotApplied(error);
      throw error;
    }
  }
}

export const ATTEMPTS: unique symbol = /* @__PURE__ */ Symbol('attempts');

type Handler = (args: { [ATTEMPTS]?: Attempts }) => Promise<unknown>;

export interface Command {
  [ATTEMPTS]?: Attempts;
  readonly middlewareStack: { add(middleware: (next: Handler) => Handler, options: object): void };
  resolveMiddleware(stack: unknown, config: { cacheMiddleware?: boolean }, options: unknown): unknown;
}

export type CommandClass = new (input: object) => Command;

/**
 * A command whose attempts go through its `[ATTEMPTS]`.
 *
 * Under `cacheMiddleware`, the SDK builds one chain for each class of command, from the first that it meets, and runs
 * all later ones through it. So this is a class of its own, which shares no chain with the application's commands,
 * and the chain finds the current command's `[ATTEMPTS]` in its arguments, which the SDK copies from the command.
 */
export function watched(Base: CommandClass): CommandClass {
  class Watched extends Base {
    override resolveMiddleware(
      stack: unknown,
      config: { cacheMiddleware?: boolean },
      options: unknown,
    ): unknown {
      const own = config.cacheMiddleware && options === undefined ? undefined : this[ATTEMPTS];
      const watch =
        (next: Handler): Handler =>
        (args) => {
          const attempts = own ?? args[ATTEMPTS];
          return attempts ? attempts.make(() => next(args)) : next(args);
        };
      // This place is inside the retry loop, and outside the parsing of errors.
      this.middlewareStack.add(watch, { step: 'finalizeRequest', priority: 'low' });
      return super.resolveMiddleware(stack, config, options);
    }
  }
  // Mocks and tracers tell commands by their class's name.
  return Object.defineProperty(Watched, 'name', { value: Base.name });
}
