// Keeps derived attributes equal to their functions on every write.

import { fail, named } from '../../../model/fail.js';
import { setIfMissing } from '../../../model/grammar/actions.js';
import type { ActionNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import { targetOf } from '../../../model/tree.js';
import { attributeIn } from '../../../model/values/item.js';
import type { Description } from '../../definition/config.js';
import { derivationOf, derivedOf } from '../../definition/derivations.js';
import { MOVE_THE_ITEM } from '../../definition/key-schema.js';
import type { Rule, Update } from '../../definition/rule.js';
import { storedAttribute } from '../../support/wire/from-wire.js';
import { setDerived } from './compute.js';
import { dottedInputChecks } from './dotted.js';
import { nextValue } from './embedded.js';
import { deriveWithItem, isStale } from './with-item.js';
import { deriveWithoutItem } from './without-item.js';

export function derivedRule(table: Description): Rule | undefined {
  if (!table.derived.length) return undefined;
  const others = derivedOf(table, 'others');
  return {
    ...dottedInputChecks(table),
    fixedAttributes: derivedOf(table, 'key').flatMap(({ name, inputs }) => [name, ...inputs]),
    addToPut(item, source) {
      const before = source && storedAttribute(source);
      for (const each of others)
        setDerived(item, each.name, nextValue(table, each, attributeIn(item), before));
    },
    addToUpdate(update) {
      checkNoneDerived(table, update.actions);
      return update.whenMissing === 'skip' ? update : withKeyInputs(update);
    },
    planWithoutItem: (update) => deriveWithoutItem(table, update),
    planWithItem: (update, item, repairs) => deriveWithItem(table, update, item, repairs),
    needsRepair: ({ entries }) => others.some((each) => isStale(table, each, (name) => entries.get(name))),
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

/** Stores the inputs that the caller gave in the key. An item that has them already keeps its own spelling. */
function withKeyInputs(update: Update): Update {
  const { key, keyInputs, actions } = update;
  const all = [...actions];
  for (const [name, value] of keyInputs) {
    if (key.entries.has(name) || actions.some((action) => targetOf(action)[0] === name)) continue;
    all.push(setIfMissing(fromSegments([name]), value));
  }
  return { ...update, actions: all };
}
