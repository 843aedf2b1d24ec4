export { ExpressionSpecBuilder } from './builder/builder.js';
export { forCheck, forDelete, forGet, forPut, forQuery, forScan, forUpdate } from './builder/one-call.js';
export { forParents } from './builder/parents.js';
export type {
  ConditionCheckExpressionSpec,
  DeleteItemExpressionSpec,
  GetItemExpressionSpec,
  PutItemExpressionSpec,
  QueryExpressionSpec,
  ScanExpressionSpec,
  SearchVectorsExpressionSpec,
  UpdateItemExpressionSpec,
} from './builder/specs.js';
export { diff } from './changes/diff.js';
export { type Tracker, track } from './changes/track.js';
export { explain, matches } from './evaluate/condition.js';
export { project } from './evaluate/project.js';
export { itemSize } from './evaluate/size.js';
export { applyUpdate } from './evaluate/update.js';
export { type CancellationReason, type FailedTerm, XspecError, type XspecErrorCode } from './model/error.js';
export { isXspecError } from './model/is-error.js';
export type { Path } from './model/path.js';
export type { AttributeType } from './model/types.js';
export type { NumberValueLike, Numeric } from './model/values/decimal.js';
export type * from './nameable.js';
export { and, not, or, parenthesize } from './operands/condition.js';
export { attribute, B, BOOL, BS, L, M, N, NS, NULL, S, SS } from './operands/factories.js';
export {
  attribute_exists,
  attribute_not_exists,
  attribute_type,
  if_not_exists,
  list_append,
  minus,
  remove,
  setAll,
} from './operands/functions.js';
export { mergePatch } from './operands/merge-patch.js';
export { paths } from './operands/paths.js';
export type { AttributeOperand } from './operands/types/attribute.js';
export type {
  Action,
  Actions,
  Computed,
  Condition,
  Operand,
  PathOperand,
} from './operands/types/expressions.js';
export type {
  Arithmetic,
  BinaryOperand,
  BooleanOperand,
  Concatenation,
  Fallback,
  ListFallback,
  ListOperand,
  MapOperand,
  NullOperand,
  NumberFallback,
  NumberOperand,
  SetOperand,
  SizeOperand,
  StringOperand,
} from './operands/types/operands.js';
export type { Projected } from './operands/types/projected.js';
export type { OperandFactory, PathFunction, Paths } from './operands/types/typed.js';
export type { MapValue, Value } from './operands/types/values.js';
export type { ExpressionMaps } from './parse/operands.js';
export {
  type ExpressionInput,
  parseCondition,
  parseProjection,
  parseSpec,
  parseUpdate,
} from './parse/parse.js';
