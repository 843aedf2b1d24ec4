// The builder in one call: each function gives the spec of one of its build methods.

import { clip, fail } from '../model/fail.js';
import { describe, isPlainObject } from '../model/javascript.js';
import type { ConditionNode, PathNode } from '../model/nodes.js';
import type { Path } from '../model/path.js';
import { actionNodes } from '../operands/action.js';
import { projectionNodes } from '../operands/arguments.js';
import { conditionNode, JOIN_CONDITIONS, optionalCondition } from '../operands/condition.js';
import { refuseExtra, refuseExtraButPosition } from '../operands/extra.js';
import type { Actions, ConditionOn, NestedActions, PathOperand } from '../operands/types/expressions.js';
import type { IfGeneric } from '../operands/types/generic.js';
import type { CheckedPaths, Empty } from '../operands/types/paths.js';
import { build, buildCheck, buildQuery, buildUpdate } from './build.js';
import type {
  ConditionCheckExpressionSpec,
  DeleteItemExpressionSpec,
  GetItemExpressionSpec,
  PutItemExpressionSpec,
  QueryExpressionSpec,
  ScanExpressionSpec,
  UpdateItemExpressionSpec,
} from './specs.js';

export const ACTIONS_AND_CONDITION = 'Put the actions into one array, and join the conditions with and(a, b)';

/**
 * The spec of an UpdateItem, or of a transaction's Update. `actions` is one action, or an array of them.
 * @example forUpdate(N('visits').add(1), S('status').ne('banned'))
 * // { UpdateExpression: 'ADD #0 :0', ConditionExpression: '#1 <> :1', … }
 */
export function forUpdate<T = unknown, Length extends Empty = IfGeneric<T, number>>(
  actions: Actions<T> | NestedActions<T, Length>,
  condition?: ConditionOn<T> | undefined,
  ...extra: []
): UpdateItemExpressionSpec {
  refuseExtra('forUpdate', extra, ACTIONS_AND_CONDITION);
  return buildUpdate(actionNodes(actions), optionalCondition(condition));
}

/**
 * The spec of a PutItem, or of a transaction's Put. For `undefined` it is `{}`.
 * @example forPut(S('id').notExists())
 * // { ConditionExpression: 'attribute_not_exists(#0)', … }
 */
export function forPut<T = unknown>(
  condition: ConditionOn<T> | undefined,
  ...extra: []
): PutItemExpressionSpec {
  refuseExtraButPosition('forPut', extra, JOIN_CONDITIONS);
  return build({ condition: optionalCondition(condition) });
}

/**
 * The spec of a DeleteItem, or of a transaction's Delete. For `undefined` it is `{}`.
 * @example forDelete(S('owner').eq('me'))
 * // { ConditionExpression: '#0 = :0', … }
 */
export function forDelete<T = unknown>(
  condition: ConditionOn<T> | undefined,
  ...extra: []
): DeleteItemExpressionSpec {
  refuseExtraButPosition('forDelete', extra, JOIN_CONDITIONS);
  return build({ condition: optionalCondition(condition) });
}

/**
 * The spec of a transaction's ConditionCheck.
 * @example forCheck(N('stock').ge(2))
 * // { ConditionExpression: '#0 >= :0', … }
 */
export function forCheck<T = unknown>(condition: ConditionOn<T>, ...extra: []): ConditionCheckExpressionSpec {
  refuseExtraButPosition('forCheck', extra, JOIN_CONDITIONS);
  return buildCheck(optionalCondition(condition));
}

/**
 * Paths or path operands, checked against `T`, which may be inferred from typed operands among them. Where `T` is given
 * in angle brackets, the compiler infers no paths, and can check only top-level names.
 */
export type Projection<T, Ps extends readonly unknown[]> = [Ps] extends [never]
  ? readonly ((unknown extends T ? Path : keyof NoInfer<T> & string) | PathOperand<T>)[]
  : CheckedPaths<NoInfer<T>, Ps> & readonly (Path | PathOperand<T>)[];

/**
 * The spec of a GetItem, of a table in a BatchGetItem, or of a transaction's Get.
 * @example forGet(['id', 'profile.city'])
 * // { ProjectionExpression: '#0, #1.#2', … }
 */
export function forGet<T = unknown, const Ps extends readonly (Path | PathOperand<never>)[] = never>(
  projection: Projection<T, Ps> | undefined,
  ...extra: []
): GetItemExpressionSpec {
  refuseExtraButPosition('forGet', extra, 'Put the paths into one array');
  return build({ projections: optionalProjection(projection) });
}

const optionalProjection = (paths: unknown): PathNode[] =>
  paths === undefined ? [] : projectionNodes(paths);

/** The options of `forQuery` and `forScan`. */
export interface Reading<T, Ps extends readonly unknown[]> {
  /** Keeps only the items for which this holds. */
  readonly filter?: ConditionOn<T> | undefined;
  /** The paths to read. */
  readonly projection?: Projection<T, Ps> | undefined;
}

function takeReading(
  call: string,
  options: unknown,
  extra: readonly unknown[],
): { filter: ConditionNode | undefined; projections: PathNode[] } {
  const remedy = 'Pass { filter, projection }, and put any other field into the command';
  refuseExtra(call, extra, remedy);
  if (!isPlainObject(options))
    fail('invalid-operand', `use ${describe(options)} as the options of ${call}()`, remedy);
  const { filter, projection, ...others } = options;
  const other = Object.keys(others).find((name) => others[name] !== undefined);
  if (other !== undefined) fail('unused-part', `use the option ${clip(other)} in ${call}()`, remedy);
  return { filter: optionalCondition(filter), projections: optionalProjection(projection) };
}

/**
 * The spec of a Scan.
 * @example forScan({ filter: N('age').ge(18), projection: ['id'] })
 * // { FilterExpression: '#0 >= :0', ProjectionExpression: '#1', … }
 */
export function forScan<T = unknown, const Ps extends readonly (Path | PathOperand<never>)[] = never>(
  options: Reading<T, Ps> = {},
  ...extra: []
): ScanExpressionSpec {
  return build(takeReading('forScan', options, extra));
}

/**
 * The spec of a Query. The key condition is `eq` on the partition key, and at most one range on the sort key.
 * @example forQuery(S('org').eq('acme'), { filter: N('age').ge(18) })
 * // { KeyConditionExpression: '#0 = :0', FilterExpression: '#1 >= :1', … }
 */
export function forQuery<T = unknown, const Ps extends readonly (Path | PathOperand<never>)[] = never>(
  keyCondition: ConditionOn<T>,
  options: Reading<T, Ps> = {},
  ...extra: []
): QueryExpressionSpec {
  const { filter, projections } = takeReading('forQuery', options, extra);
  return buildQuery(conditionNode(keyCondition), filter, projections);
}
