export { type MarshalledSpec, marshallSpec } from './marshall-spec.js';
