// A table's `tx`: actions that do nothing until a transaction takes them.

import type { Tracker } from '../../changes/track.js';
import { counted, fail } from '../../model/fail.js';
import { describe } from '../../model/javascript.js';
import { MAX_TRANSACTION_ACTIONS } from '../../model/limits.js';
import type { MapNode } from '../../model/nodes.js';
import { conditionNode, JOIN_CONDITIONS, toCondition } from '../../operands/condition.js';
import { refuseExtra } from '../../operands/extra.js';
import type { TableConfig } from '../definition/config.js';
import { captureKey } from '../keys/given.js';
import { type Selection, selectByKey } from '../reads/selection.js';
import type { Item } from '../support/item.js';
import { checkOptions } from '../support/options.js';
import type { ActionSlot } from '../support/tokens/clocks.js';
import { patchPlanner, takePatchCall } from '../writes/calls/patch.js';
import { runHooks } from '../writes/hooks.js';
import { inTransaction, takeByKey, takeCreate, takePut, takeSave, takeUpdate } from '../writes/intake.js';
import type { Intent } from '../writes/intent.js';
import { checkActionOptions, type WriteOptions } from '../writes/options.js';
import { type Planner, plannerFor } from '../writes/plan.js';

/** One action for `transactWrite`. */
export interface TransactionWrite {
  readonly '~xspec': { readonly transactWrite: true };
}

/** The list of `transactWrite`, which may hold `undefined` and further arrays. */
export type NestedWrites = readonly (TransactionWrite | undefined | NestedWrites)[];

/** One read for `transactGet`. */
export interface TransactionGet<Result> {
  readonly '~xspec': { readonly transactGet: Result };
}

// Raise the numbers when the values under these keys change shape, since two versions of the library can meet.
export const WRITE: unique symbol = /* @__PURE__ */ Symbol.for('xspec.transactWrite.5');
export const GET: unique symbol = /* @__PURE__ */ Symbol.for('xspec.transactGet.6');

/** Gives the planner of an action, once its transaction has a token. */
export type WriteAction = (slot: ActionSlot) => Promise<Planner>;

const actionFor =
  (intent: Intent): WriteAction =>
  async (slot) =>
    plannerFor(await runHooks(inTransaction(intent, slot)));

interface ActionContents {
  [WRITE]: WriteAction;
  [GET]: { readonly config: TableConfig; readonly key: MapNode; readonly selection: Selection };
}

type TransactionAction = Partial<ActionContents>;

export function transactionActions(config: TableConfig): object {
  return {
    put(item: unknown, options: WriteOptions = {}, ...extra: unknown[]): TransactionAction {
      checkActionOptions('put', options, extra);
      return { [WRITE]: actionFor(takePut(config, item, options, 'transaction')) };
    },
    create(item: unknown, ...extra: unknown[]): TransactionAction {
      refuseExtra('tx.create', extra, 'Pass the item alone; that it is new is its only condition');
      return { [WRITE]: actionFor(takeCreate(config, item, 'transaction')) };
    },
    update(
      key: unknown,
      actions: unknown,
      options: WriteOptions = {},
      ...extra: unknown[]
    ): TransactionAction {
      checkActionOptions('update', options, extra);
      return { [WRITE]: actionFor(takeUpdate(config, key, actions, options)) };
    },
    patch(
      key: unknown,
      changes: unknown,
      options: WriteOptions = {},
      ...extra: unknown[]
    ): TransactionAction {
      checkActionOptions('patch', options, extra);
      const call = takePatchCall(config, key, changes, options);
      return { [WRITE]: (slot) => patchPlanner({ ...call, intent: inTransaction(call.intent, slot) }) };
    },
    save(
      changes: Tracker<unknown, Item>,
      options: WriteOptions = {},
      ...extra: unknown[]
    ): TransactionAction {
      checkActionOptions('save', options, extra);
      return { [WRITE]: actionFor(takeSave(config, changes, options)) };
    },
    delete(key: unknown, options: WriteOptions = {}, ...extra: unknown[]): TransactionAction {
      checkActionOptions('delete', options, extra);
      return { [WRITE]: actionFor(takeByKey(config, 'delete', key, options)) };
    },
    check(key: unknown, condition: unknown, ...extra: unknown[]): TransactionAction {
      refuseExtra('tx.check', extra, JOIN_CONDITIONS);
      return {
        [WRITE]: actionFor(
          takeByKey(config, 'check', key, { condition: toCondition(conditionNode(condition)) }),
        ),
      };
    },
    get(key: unknown, options: { projection?: unknown } = {}, ...extra: unknown[]): TransactionAction {
      checkOptions('tx.get', options, ['projection'], extra);
      // The key is read too, since the live service leaves out an item of which the projection matches nothing.
      return {
        [GET]: {
          config,
          key: captureKey(config, key),
          selection: selectByKey(config, options.projection, config.key.names),
        },
      };
    },
  };
}

/** An array that lies deeper, or inside itself, is refused. */
const MAX_NESTING = 8;

/** Flattens the list of `transactWrite`, and skips `undefined`. Anything else is left for `contentsOf` to refuse. */
export function flattened(list: readonly unknown[], around: readonly unknown[] = [list]): unknown[] {
  const all: unknown[] = [];
  for (const each of list) {
    const isList = Array.isArray(each) && !around.includes(each) && around.length <= MAX_NESTING;
    if (isList) for (const inner of flattened(each, [...around, each])) all.push(inner);
    else if (each !== undefined) all.push(each);
  }
  return all;
}

/** Checks the array of a transaction, and returns what each of its actions holds. */
export function contentsOf<Brand extends keyof ActionContents>(
  actions: unknown,
  brand: Brand,
): ActionContents[Brand][] {
  const makers =
    brand === GET ? 'tx.get' : 'tx.put, tx.create, tx.update, tx.patch, tx.save, tx.delete or tx.check';
  if (!Array.isArray(actions)) {
    fail(
      'invalid-operand',
      `use ${describe(actions)} as the actions of a transaction`,
      `Pass an array of results of ${makers}`,
    );
  }
  if (!actions.length) {
    fail('empty-expression', 'send a transaction without an action', 'Add one, or skip the call');
  }
  if (actions.length > MAX_TRANSACTION_ACTIONS) {
    fail(
      'limit-exceeded',
      `put ${counted(actions.length)} actions into a transaction: DynamoDB allows ${MAX_TRANSACTION_ACTIONS}`,
      'Split it into parts that need not be atomic together',
    );
  }
  return Array.from(actions, (action: ActionContents | undefined, position) => {
    const part = action?.[brand];
    if (!part) {
      fail(
        'invalid-operand',
        `use ${describe(action)} as action ${position} of this transaction`,
        `Pass a result of a table's ${makers}`,
      );
    }
    return part;
  });
}
