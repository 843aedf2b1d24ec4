// The keys under which operands, conditions and actions keep their nodes. No JSON can carry a symbol,
// and these are registered, so the ESM and the CommonJS copy of the library accept each other's objects.
export const OPERAND: unique symbol = /* @__PURE__ */ Symbol.for('xspec.operand');
export const CONDITION: unique symbol = /* @__PURE__ */ Symbol.for('xspec.condition');
export const ACTION: unique symbol = /* @__PURE__ */ Symbol.for('xspec.action');
