// The keys under which operands, conditions and actions keep their nodes. No JSON can carry a symbol, and these are
// registered, so the ESM and the CommonJS copy of the library accept each other's objects. The number is that of the
// nodes' shape: raise it when their fields change, since two versions of the library can meet in one program.
export const OPERAND: unique symbol = /* @__PURE__ */ Symbol.for('xspec.operand.2');
export const CONDITION: unique symbol = /* @__PURE__ */ Symbol.for('xspec.condition.2');
export const ACTION: unique symbol = /* @__PURE__ */ Symbol.for('xspec.action.2');

/** The object that a tracker was made from, which may be one of a table's results. */
export const TRACKED: unique symbol = /* @__PURE__ */ Symbol.for('xspec.tracked');

/** Marks the values of a spec that has been through `marshallSpec`. */
export const MARSHALLED: unique symbol = /* @__PURE__ */ Symbol.for('xspec.marshalled');
