// Not for use, but kept: the compiler has to name these where a user exports a method or a narrowed error.
export type { Returned as _Returned } from './table/calls.js';
export type { DerivedValue as _DerivedValue } from './table/layout.js';
export type {
  Abortable as _Abortable,
  Bulk as _Bulk,
  Conditional as _Conditional,
  Expecting as _Expecting,
  Parenting as _Parenting,
  Patching as _Patching,
  Projecting as _Projecting,
  ReadOptions as _ReadOptions,
} from './table/options.js';
export type {
  AnyProjection as _AnyProjection,
  CheckedConverters as _CheckedConverters,
  EncodedField as _EncodedField,
  Found as _Found,
  Held as _Held,
  PatchFields as _PatchFields,
} from './table/shapes.js';
