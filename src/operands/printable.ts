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
