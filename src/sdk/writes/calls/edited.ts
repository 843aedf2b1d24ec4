// For `modify` and some patches: works out the actions that turn the stored item into the wanted one.

import { diffMaps } from '../../../changes/diff.js';
import { updateItem } from '../../../evaluate/update.js';
import { replaceAction } from '../../../model/grammar/actions.js';
import type { ActionNode, MapNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import { reaches, targetOf } from '../../../model/tree.js';
import { equal } from '../../../model/values/compare.js';
import type { Edit } from '../../mapping/reconcile/read-back.js';
import type { KeyedChange } from '../change.js';
import { runHooks } from '../hooks.js';
import { withActions } from '../intake.js';
import type { KeyedIntent } from '../intent.js';

/** Past this many, nested actions may not fit in an expression. */
const MAX_NESTED_ACTIONS = 100;

function differences(before: MapNode, after: MapNode): ActionNode[] {
  const actions = diffMaps(before, after, []);
  if (actions.length <= MAX_NESTED_ACTIONS) return actions;
  // The write fails if the item has changed, so setting whole attributes cannot overwrite another writer's change.
  const names = new Set(actions.map((action) => targetOf(action)[0]));
  return [...names].map((name) => replaceAction(fromSegments([name]), after.entries.get(name)));
}

/** Passes the actions of an edit through the extensions, along with any `further` ones. */
export async function changeForEdit(
  intent: KeyedIntent,
  { item, confirm }: Edit,
  stored: MapNode,
  further: readonly ActionNode[] = [],
): Promise<KeyedChange> {
  const actions = [...differences(stored, item), ...further];
  const change = await runHooks(withActions(intent, actions));
  if (confirm) {
    const asked = new Set(actions);
    // A hook may have replaced one of these actions with its own.
    const own = change.actions.filter(
      (action) => asked.has(action) || actions.some((each) => reaches(action, targetOf(each))),
    );
    await confirm(updateItem(own, stored, true));
  }
  return change;
}

/** Whether an edit changes the stored item. Throws if the caller made a change that the mapping does not store. */
export async function changesItem({ item, confirm }: Edit, stored: MapNode): Promise<boolean> {
  if (!equal(item, stored)) return true;
  await confirm?.(stored);
  return false;
}
