import { fail } from '../model/fail.js';
import { joinOptional } from '../model/grammar/conditions.js';
import type { ActionNode, ConditionNode, PathNode } from '../model/nodes.js';
import type { Path } from '../model/path.js';
import { print } from '../model/print.js';
import { actionNodes, toAction } from '../operands/action.js';
import { toPathNode } from '../operands/arguments.js';
import { JOIN_CONDITIONS, optionalCondition } from '../operands/condition.js';
import { PASS_NONE, refuseExtra } from '../operands/extra.js';
import { Printable } from '../operands/printable.js';
import type {
  Accepted,
  Actions,
  ConditionOn,
  NestedActions,
  PathOperand,
} from '../operands/types/expressions.js';
import type { CheckedPath, CheckedPaths, Empty } from '../operands/types/paths.js';
import type { Mistake } from '../operands/types/values.js';
import { build, buildCheck, buildQuery, buildUpdate } from './build.js';
import { checkSearchCondition } from './search-condition.js';
import type {
  ConditionCheckExpressionSpec,
  DeleteItemExpressionSpec,
  GetItemExpressionSpec,
  PutItemExpressionSpec,
  QueryExpressionSpec,
  ScanExpressionSpec,
  SearchVectorsExpressionSpec,
  UpdateItemExpressionSpec,
} from './specs.js';

type Part = 'an action' | 'a key condition' | 'a condition' | 'a projection';

const ADD_TO_THE_BUILDER = 'It takes none; add the parts with addUpdate(), withCondition() and the like';

/** Throws when a builder is spread into a command, which would otherwise be sent without its expressions. */
const SPREAD_TRAP: PropertyDescriptor = {
  enumerable: true,
  get: () =>
    fail(
      'invalid-operand',
      'use a builder in place of its spec, since its expressions would be lost',
      'To send or compare it, call buildForUpdate() or another of its build methods first',
    ),
};

/**
 * Collects the expressions of one request on items of type `T`, and builds their text and placeholders.
 * It is mutable and chainable. Building leaves it unchanged.
 * @example
 * const spec = new ExpressionSpecBuilder()
 *   .addUpdate(N('visits').add(1))
 *   .withCondition(S('id').exists())
 *   .buildForUpdate();
 * await documentClient.send(new UpdateCommand({ TableName, Key, ...spec }));
 */
export class ExpressionSpecBuilder<T = unknown> extends Printable {
  /** Not for use. It keeps a builder from being spread into a command in place of its spec. */
  declare readonly ExpressionAttributeNames: Mistake<'call buildForPut() or another build method first'>;
  #actions: ActionNode[] = [];
  #keyCondition: ConditionNode | undefined;
  #condition: ConditionNode | undefined;
  #projections: PathNode[] = [];

  constructor(...extra: []) {
    super();
    refuseExtra('new ExpressionSpecBuilder', extra, ADD_TO_THE_BUILDER);
    Object.defineProperty(this, 'ExpressionAttributeNames', SPREAD_TRAP);
  }

  /** Whether any action was added. Building an update without one is an error. */
  get hasUpdates(): boolean {
    return this.#actions.length > 0;
  }

  /** Adds actions, and arrays of actions, to the update. Skips `undefined`. */
  addUpdate<Length extends Empty = never>(...actions: (Actions<T> | NestedActions<T, Length>)[]): this {
    // Checked first, so that a bad argument adds nothing.
    for (const node of actionNodes(actions)) this.#actions.push(node);
    return this;
  }

  /** Sets the condition, which is the filter of a query or scan. It replaces an earlier one; `undefined` means none. */
  withCondition(condition: ConditionOn<T> | undefined, ...extra: []): this {
    refuseExtra('withCondition', extra, JOIN_CONDITIONS);
    this.#condition = optionalCondition(condition);
    return this;
  }

  /** ANDs a condition onto the one so far. Skips `undefined`. */
  addCondition(condition: ConditionOn<T> | undefined, ...extra: []): this {
    refuseExtra('addCondition', extra, JOIN_CONDITIONS);
    this.#condition = joinOptional(this.#condition, 'AND', optionalCondition(condition));
    return this;
  }

  /** Sets the key condition of a query: `eq` on the partition key, and at most one range on the sort key. */
  withKeyCondition(condition: ConditionOn<T> | undefined, ...extra: []): this {
    refuseExtra('withKeyCondition', extra, JOIN_CONDITIONS);
    this.#keyCondition = optionalCondition(condition);
    return this;
  }

  /** Reads this path only, along with any others added. Repeats, and paths that a parent covers, are dropped. */
  addProjection<const P extends Path>(
    path: CheckedPath<T, P> | PathOperand<Accepted<T>>,
    ...extra: []
  ): this {
    refuseExtra('addProjection', extra, 'For several paths, use addProjections()');
    return this.addProjections(path as never);
  }

  /** Calls `addProjection` for each path. */
  addProjections<const Ps extends readonly (Path | PathOperand<Accepted<T>>)[]>(
    ...paths: CheckedPaths<T, Ps>
  ): this {
    for (const node of (paths as readonly unknown[]).map(toPathNode)) this.#projections.push(node);
    return this;
  }

  /** A builder with the same contents, which changes independently of this one. */
  clone(...extra: []): ExpressionSpecBuilder<T> {
    refuseExtra('clone', extra, PASS_NONE);
    const copy = new ExpressionSpecBuilder<T>();
    copy.#actions = [...this.#actions];
    copy.#keyCondition = this.#keyCondition;
    copy.#condition = this.#condition;
    copy.#projections = [...this.#projections];
    return copy;
  }

  /** The spec of an UpdateItem: at least one action, and an optional condition. */
  buildForUpdate(...extra: []): UpdateItemExpressionSpec {
    this.#check('buildForUpdate', extra, ['an action', 'a condition']);
    return buildUpdate(this.#actions, this.#condition);
  }

  /** The spec of a PutItem: an optional condition. */
  buildForPut(...extra: []): PutItemExpressionSpec {
    this.#check('buildForPut', extra, ['a condition']);
    return build({ condition: this.#condition });
  }

  /** The spec of a DeleteItem: an optional condition. */
  buildForDeleteItem(...extra: []): DeleteItemExpressionSpec {
    this.#check('buildForDeleteItem', extra, ['a condition']);
    return build({ condition: this.#condition });
  }

  /** The spec of a transaction's ConditionCheck: a condition. */
  buildForConditionCheck(...extra: []): ConditionCheckExpressionSpec {
    this.#check('buildForConditionCheck', extra, ['a condition']);
    return buildCheck(this.#condition);
  }

  /** The spec of a GetItem: optional projections. */
  buildForGetItem(...extra: []): GetItemExpressionSpec {
    this.#check('buildForGetItem', extra, ['a projection']);
    return build({ projections: this.#projections });
  }

  /** The spec of a Query: a key condition, a filter and projections, each optional. */
  buildForQuery(...extra: []): QueryExpressionSpec {
    const spec = buildQuery(this.#keyCondition, this.#condition, this.#projections);
    this.#check('buildForQuery', extra, ['a key condition', 'a condition', 'a projection']);
    return spec;
  }

  /** The spec of a Scan: a filter and projections, each optional. */
  buildForScan(...extra: []): ScanExpressionSpec {
    this.#check('buildForScan', extra, ['a condition', 'a projection']);
    return build({ filter: this.#condition, projections: this.#projections });
  }

  /** The spec of a SearchVectors: a condition on top-level attributes and projections, each optional. */
  buildForSearchVectors(...extra: []): SearchVectorsExpressionSpec {
    this.#check('buildForSearchVectors', extra, ['a condition', 'a projection']);
    if (this.#condition) checkSearchCondition(this.#condition);
    return build({ search: this.#condition, projections: this.#projections });
  }

  /** Its parts as they read in a log, with names and values in place. */
  toString(): string {
    const parts = {
      update: this.#actions.map(toAction).join(', '),
      'key condition': this.#keyCondition && print(this.#keyCondition),
      condition: this.#condition && print(this.#condition),
      projection: this.#projections.map((path) => print(path)).join(', '),
    };
    const texts = Object.entries(parts).flatMap(([role, text]) => (text ? [`${role}: ${text}`] : []));
    return texts.join('; ') || 'no expression';
  }

  /** Refuses what a build method would leave out: its arguments, and the parts that it does not carry. */
  #check(call: string, extra: readonly unknown[], carried: readonly Part[]): void {
    refuseExtra(call, extra, ADD_TO_THE_BUILDER);
    if (this.#actions.length) requireCarried(call, 'an action', carried);
    if (this.#keyCondition) requireCarried(call, 'a key condition', carried);
    if (this.#condition) requireCarried(call, 'a condition', carried);
    if (this.#projections.length) requireCarried(call, 'a projection', carried);
  }
}

function requireCarried(call: string, part: Part, carried: readonly Part[]): void {
  if (carried.includes(part)) return;
  fail(
    'unused-part',
    `use ${call}() on a builder with ${part}: that request carries only ${carried.join(' and ')}`,
    'Use another build method, or a builder for each request',
  );
}
