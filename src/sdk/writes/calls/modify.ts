import { addDetails } from '../../../model/error.js';
import { fail } from '../../../model/fail.js';
import { isXspecError } from '../../../model/is-error.js';
import { describe } from '../../../model/javascript.js';
import { itemAsRead } from '../../../model/values/item.js';
import type { TableConfig } from '../../definition/config.js';
import { WHOLE_ITEM } from '../../mapping/decode.js';
import { type EditFunction, editItem } from '../../mapping/reconcile/edit.js';
import { toResult } from '../../reads/to-result.js';
import { needsRepair, withKeyInputs } from '../../rules/derived/index.js';
import { EXACT, wireToNode } from '../../support/wire/from-wire.js';
import { mapToWire } from '../../support/wire/to-wire.js';
import { changeWithoutActions } from '../change.js';
import { takeByKey, withFields } from '../intake.js';
import type { KeyedIntent } from '../intent.js';
import type { KnownState } from '../item-state.js';
import { checkWriteOptions, type WriteOptions } from '../options.js';
import { type Plan, type Planner, planWithItem, READ } from '../plan.js';
import { runWrite } from '../run.js';
import { changeForEdit, changesItem } from './edited.js';

export async function modify(
  config: TableConfig,
  key: unknown,
  edit: EditFunction,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkWriteOptions('modify', options, extra);
  if (typeof edit !== 'function') {
    fail(
      'invalid-operand',
      `use ${describe(edit)} as the change in modify()`,
      'Pass a function; for an object of changes, use patch()',
    );
  }
  const { condition, attempts, signal } = options;
  const intent = takeByKey(config, 'update', key, { condition, mustExist: true });
  const planner: Planner = {
    asked: changeWithoutActions(intent),
    plan: (stored) => (stored.state === 'live' ? planEdit(intent, edit, stored) : READ),
  };
  return runWrite(planner, { signal, attempts, retriesLock: true });
}

async function planEdit(
  intent: KeyedIntent,
  edit: EditFunction,
  stored: KnownState & { state: 'live' },
): Promise<Plan> {
  const { config } = intent;
  const item = wireToNode(stored.item);
  const shown = withKeyInputs(item, intent.given.inputs);
  const repairs = shown !== item || needsRepair(config, shown);
  // The result is made from a copy of the item, since the function may alter its binaries in place.
  const object = await toResult(config, mapToWire(shown), WHOLE_ITEM);
  const edited = await editItem(config, shown, object, edit, repairs);
  if (!(await changesItem(edited, shown)) && !repairs) return { do: 'nothing', assume: () => undefined };
  const original = itemAsRead(item, EXACT);
  const change = await changeForEdit(withFields(intent, { original }), edited, shown).catch(
    (error: unknown) => {
      // The version comes from the stored item, and not from the caller.
      const version = config.extensions.versionLock?.attribute;
      if (isXspecError(error, 'invalid-item') && version && error.path?.[0] === version)
        addDetails(error, { stored: true });
      throw error;
    },
  );
  return planWithItem(change, { validates: true, used: 'item', repairs }, stored, item);
}
