// From the item that a write should leave, to the request that makes it.

import { diffMaps } from '../../changes/diff.js';
import { updateItem } from '../../evaluate/update.js';
import { replaceAction } from '../../model/grammar/actions.js';
import type { ActionNode, MapNode } from '../../model/nodes.js';
import { fromSegments } from '../../model/path.js';
import { reaches, targetOf } from '../../model/tree.js';
import type { Edit } from '../mapping/read-back.js';
import { type Draft, withActions } from './draft.js';
import { type Prepared, prepare } from './prepare.js';

/** Past this many, nested actions may not fit in an expression. */
const MAX_NESTED_ACTIONS = 100;

export function differences(before: MapNode, after: MapNode): ActionNode[] {
  const actions = diffMaps(before, after, []);
  if (actions.length <= MAX_NESTED_ACTIONS) return actions;
  // The write is guarded, so setting whole attributes overwrites nothing of another writer's.
  const names = new Set(actions.map((action) => targetOf(action)[0] as string));
  return [...names].map((name) => replaceAction(fromSegments([name]), after.entries.get(name)));
}

/** Passes the actions of an edit through the extensions. Without an action, there is nothing to write. */
export async function prepareEdit(
  draft: Draft,
  actions: readonly ActionNode[],
  { confirm }: Edit,
  stored: MapNode,
): Promise<Prepared | undefined> {
  if (!actions.length) {
    await confirm?.(stored);
    return undefined;
  }
  const prepared = await prepare(withActions(draft, actions));
  if (confirm) {
    const own = prepared.actions.filter((action) => actions.some((each) => reaches(action, targetOf(each))));
    await confirm(updateItem(own, stored, true));
  }
  return prepared;
}
