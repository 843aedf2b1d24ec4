// Derived attributes: those that the table computes from others. The rest of the table imports only this file.

export { derivedValue, recomputingTest, setDerived } from './compute.js';
export {
  defaultsOverEmbeddedInputs,
  embeddedInputsOf,
  guardAgainstEmbeddedInputs,
  nulledEmbeddedInputs,
  removalsOfEmbeddedInputs,
  withKeyInputs,
  withoutNulledAttributes,
} from './embedded.js';
export { checkReadsOfEmbeddedInputs } from './embedded-reads.js';
export { derivedRule } from './rule.js';
export { deriveForPut, deriveWithItem, needsRepair } from './with-item.js';
export { deriveWithoutItem } from './without-item.js';
