const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

/** Shows its text in `console.log` and `JSON.stringify` too. */
export abstract class Printable {
  abstract toString(): string;

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

/**
 * Conditions and actions have own fields with these values, so that DynamoDB refuses a command into which one was
 * spread in place of a spec. The invalid text still does that if a later spread replaces the names. A getter that
 * throws would break `deepEqual`.
 */
export const REFUSED_TEXT = 'Spread a spec, such as that of forUpdate()';
export const REFUSED_NAMES: object = /* @__PURE__ */ Object.freeze({ [REFUSED_TEXT]: '' });
