// The checks of a write's derived attributes, and the storing of its key's inputs.

import { fail, named } from '../../../model/fail.js';
import { setIfMissing } from '../../../model/grammar/actions.js';
import type { ActionNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import { targetOf } from '../../../model/tree.js';
import type { Description } from '../../definition/config.js';
import { derivationOf } from '../../definition/derivations.js';
import { MOVE_THE_ITEM } from '../../definition/key-schema.js';
import type { Rule, Update } from '../../definition/rule.js';
import { dottedInputChecks } from './dotted.js';

export function derivedRule(table: Description): Rule | undefined {
  if (!table.derived.length) return undefined;
  return {
    ...dottedInputChecks(table),
    addToUpdate(update) {
      checkNoneDerived(table, update.actions);
      return update.whenMissing === 'skip' ? update : storingKeyInputs(update);
    },
  };
}

function checkNoneDerived(table: Description, actions: readonly ActionNode[]): void {
  for (const at of actions.map(targetOf)) {
    const derivation = derivationOf(table, at[0]);
    if (!derivation) continue;
    const remedy = derivation.inputs.length
      ? `Update ${derivation.inputs.join(' or ')}, and it follows`
      : 'Leave it to the table';
    fail(
      'overlapping-paths',
      `update ${named(at)}, which the table derives`,
      table.key.names.includes(derivation.name) ? MOVE_THE_ITEM : remedy,
      at,
    );
  }
}

/**
 * Makes an update store the inputs by which the caller named the item. An item that has them already keeps its own
 * values.
 */
function storingKeyInputs(update: Update): Update {
  const { key, keyInputs, actions } = update;
  const all = [...actions];
  for (const [name, value] of keyInputs) {
    if (key.entries.has(name) || actions.some((action) => targetOf(action)[0] === name)) continue;
    all.push(setIfMissing(fromSegments([name]), value));
  }
  return { ...update, actions: all };
}
