// Not for use, but kept: the compiler has to name these where a user exports a method or a narrowed error.

export type { EitherForm as _EitherForm } from '../operands/types/generic.js';
export type { PatchFields as _PatchFields, PatchFor as _PatchFor } from '../operands/types/patches.js';
export type { Empty as _Empty } from '../operands/types/paths.js';
export type { ReadableRecord as _ReadableRecord } from './reads/stream.js';
export type {
  CollectionOptions as _CollectionOptions,
  SharedIfIndexIsGeneric as _SharedIfIndexIsGeneric,
  SharedKeyCondition as _SharedKeyCondition,
} from './table/collection.js';
export type {
  CheckedConverters as _CheckedConverters,
  EncodedField as _EncodedField,
} from './table/types/converters.js';
export type { Values as _Values } from './table/types/fields.js';
export type {
  AnyProjection as _AnyProjection,
  Found as _Found,
  Held as _Held,
} from './table/types/items.js';
export type {
  IfIndexIsGeneric as _IfIndexIsGeneric,
  KeyConditionFor as _KeyConditionFor,
} from './table/types/key-condition.js';
export type { KeyBy as _KeyBy } from './table/types/keys.js';
export type {
  Defaults as _Defaults,
  DerivedValue as _DerivedValue,
  HidesDerived as _HidesDerived,
} from './table/types/layout.js';
export type {
  ActionsFault as _ActionsFault,
  Explained as _Explained,
  QueryFault as _QueryFault,
} from './table/types/mistakes.js';
export type {
  Abortable as _Abortable,
  Bulk as _Bulk,
  Conditional as _Conditional,
  Deriving as _Deriving,
  Existing as _Existing,
  Expecting as _Expecting,
  Parenting as _Parenting,
  Patching as _Patching,
  Projecting as _Projecting,
  ReadOptions as _ReadOptions,
} from './table/types/options.js';
export type {
  Bounds as _Bounds,
  Equal as _Equal,
  FirstParts as _FirstParts,
  Prefix as _Prefix,
} from './table/types/query-object.js';
export type { Returned as _Returned } from './table/types/returning.js';
export type { Composing as _Composing, Parts as _Parts } from './table/types/templates.js';
export type { NestedWrites as _NestedWrites } from './transactions/actions.js';
