// Keeps derived attributes equal to their functions on every write.

import { fail, named } from '../../../model/fail.js';
import { setIfMissing } from '../../../model/grammar/actions.js';
import type { ActionNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import { reaches, targetOf } from '../../../model/tree.js';
import type { Description } from '../../definition/config.js';
import type { Rule, Update } from '../../definition/rule.js';
import { derivationOf, derivedOf, deriveInto, staleIn } from './derivation.js';
import { deriveWithItem, deriveWithoutItem } from './updates.js';

export function derivedRule(table: Description): Rule | undefined {
  if (!table.derived.length) return undefined;
  const others = derivedOf(table, 'others');
  return {
    fixedAttributes: derivedOf(table, 'key').flatMap(({ name, inputs }) => [name, ...inputs]),
    addToPut: (item) => deriveInto(table, item, others),
    addToUpdate(update) {
      checkNoneDerived(table, update.actions);
      return update.mayCreate && !update.mustExist ? withKeyInputs(update) : update;
    },
    planWithoutItem: (update) => deriveWithoutItem(table, update),
    planWithItem: (update, item, repairs) =>
      deriveWithItem(table, update, item, item && repairs ? staleIn(table, item) : []),
    needsRepair: (item) => staleIn(table, item).length > 0,
  };
}

function checkNoneDerived(table: Description, actions: readonly ActionNode[]): void {
  for (const at of actions.map(targetOf)) {
    const derivation = derivationOf(table, at[0]);
    if (!derivation) continue;
    fail(
      'overlapping-paths',
      `update ${named(at)}, which the table derives`,
      derivation.inputs.length
        ? `Update ${derivation.inputs.join(' or ')}, and it follows`
        : 'Leave it to the table',
      at,
    );
  }
}

/** An item that an update creates gets the inputs of its key. An item that exists keeps its own spelling of them. */
function withKeyInputs(update: Update): Update {
  const { key, keyInputs, actions } = update;
  const unwritten = [...keyInputs].filter(
    ([name]) => !key.entries.has(name) && !actions.some((action) => reaches(action, [name])),
  );
  return {
    ...update,
    actions: [...actions, ...unwritten.map(([name, value]) => setIfMissing(fromSegments([name]), value))],
  };
}
