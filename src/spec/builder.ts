import { fail } from '../model/fail.js';
import type { ActionNode, ConditionNode, PathNode } from '../model/nodes.js';
import type { Path } from '../model/path.js';
import { actionNodes } from '../operands/action.js';
import { toPathNode } from '../operands/arguments.js';
import { join } from '../operands/condition.js';
import type { Accepted, Actions, ConditionOn, PathOperand } from '../operands/types/expressions.js';
import type { CheckedPath, CheckedPaths } from '../operands/types/paths.js';
import { checkFilter, keyTerms } from './key-condition.js';
import { render } from './render.js';
import type {
  AnySpec,
  ConditionCheckExpressionSpec,
  DeleteItemExpressionSpec,
  GetItemExpressionSpec,
  PutItemExpressionSpec,
  QueryExpressionSpec,
  ScanExpressionSpec,
  UpdateItemExpressionSpec,
} from './specs.js';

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
export class ExpressionSpecBuilder<T = unknown> {
  #actions: ActionNode[] = [];
  #keyCondition: ConditionNode | undefined;
  #condition: ConditionNode | undefined;
  #projections: PathNode[] = [];

  /** Whether any action was added. Building an update without one is an error. */
  get hasUpdates(): boolean {
    return this.#actions.length > 0;
  }

  /** Adds actions, and arrays of actions, to the update. Skips `undefined`. */
  addUpdate(...actions: Actions<T>[]): this {
    // Checked first, so that a bad argument adds nothing.
    for (const node of actionNodes(actions)) this.#actions.push(node);
    return this;
  }

  /** Sets the condition, which is the filter of a query or scan. It replaces an earlier one; `undefined` means none. */
  withCondition(condition: ConditionOn<T> | undefined): this {
    this.#condition = join('AND', [condition]);
    return this;
  }

  /** ANDs a condition onto the one so far. Skips `undefined`. */
  addCondition(condition: ConditionOn<T> | undefined): this {
    this.#condition = join('AND', [condition], this.#condition);
    return this;
  }

  /** Sets the key condition of a query: `eq` on the partition key, and at most one range on the sort key. */
  withKeyCondition(condition: ConditionOn<T> | undefined): this {
    this.#keyCondition = join('AND', [condition]);
    return this;
  }

  /** Reads this path only, along with any others added. Repeats, and paths that a parent covers, are dropped. */
  addProjection<const P extends Path>(path: CheckedPath<T, P> | PathOperand<Accepted<T>>): this {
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
  clone(): ExpressionSpecBuilder<T> {
    const copy = new ExpressionSpecBuilder<T>();
    copy.#actions = [...this.#actions];
    copy.#keyCondition = this.#keyCondition;
    copy.#condition = this.#condition;
    copy.#projections = [...this.#projections];
    return copy;
  }

  /** The spec of an UpdateItem: at least one action, and an optional condition. */
  buildForUpdate(): UpdateItemExpressionSpec {
    return this.#build('update', false, !this.hasUpdates && 'an action') as UpdateItemExpressionSpec;
  }

  /** The spec of a PutItem: an optional condition. */
  buildForPut(): PutItemExpressionSpec {
    return this.#build('put');
  }

  /** The spec of a DeleteItem: an optional condition. */
  buildForDeleteItem(): DeleteItemExpressionSpec {
    return this.#build('delete');
  }

  /** The spec of a transaction's ConditionCheck: a condition. */
  buildForConditionCheck(): ConditionCheckExpressionSpec {
    return this.#build('check', false, !this.#condition && 'a condition') as ConditionCheckExpressionSpec;
  }

  /** The spec of a GetItem: optional projections. */
  buildForGetItem(): GetItemExpressionSpec {
    return this.#build('get', true);
  }

  /** The spec of a Query: a key condition, a filter and projections, each optional. */
  buildForQuery(): QueryExpressionSpec {
    const terms = this.#keyCondition && keyTerms(this.#keyCondition);
    if (terms && this.#condition) checkFilter(this.#condition, terms);
    return this.#build('query', true);
  }

  /** The spec of a Scan: a filter and projections, each optional. */
  buildForScan(): ScanExpressionSpec {
    return this.#build('scan', true);
  }

  #build(operation: string, reads?: boolean, lacking?: string | false): AnySpec {
    const unused =
      (this.#actions[0] && operation !== 'update' && 'an action') ||
      (this.#keyCondition && operation !== 'query' && 'a key condition') ||
      (this.#condition && operation === 'get' && 'a condition') ||
      (this.#projections[0] && !reads && 'a projection');
    if (unused) fail('unused-part', `build this ${operation} with ${unused}`, 'Use another builder');
    if (lacking)
      fail('empty-expression', `build this ${operation} without ${lacking}`, 'Add one, or skip the request');
    return render(this.#actions, this.#keyCondition, this.#condition, this.#projections, reads);
  }
}
