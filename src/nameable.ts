// Not for use, but kept: the compiler has to name these where a user exports a method or a narrowed error.
export type {
  Projection as _Projection,
  Reading as _Reading,
} from './builder/one-call.js';
export type {
  ConditionDetails as _ConditionDetails,
  DetailsOf as _DetailsOf,
  ItemDetails as _ItemDetails,
  Located as _Located,
} from './model/error.js';
export type {
  Accepted as _Accepted,
  ActionList as _ActionList,
  ConditionOn as _ConditionOn,
  NestedActions as _NestedActions,
} from './operands/types/expressions.js';
export type {
  IfGeneric as _IfGeneric,
  InCall as _InCall,
  Inferring as _Inferring,
  Matching as _Matching,
} from './operands/types/generic.js';
export type {
  PatchFields as _PatchFields,
  SetAllOptions as _SetAllOptions,
} from './operands/types/patches.js';
export type {
  CheckedPath as _CheckedPath,
  CheckedPaths as _CheckedPaths,
  Correction as _Correction,
  Empty as _Empty,
  Faulty as _Faulty,
} from './operands/types/paths.js';
export type { FieldOfAny as _FieldOfAny, IfUnion as _IfUnion } from './operands/types/unions.js';
export type { IsUntyped as _IsUntyped, Mistake as _Mistake } from './operands/types/values.js';
