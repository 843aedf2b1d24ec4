// Keeps a write's own item and actions true to the table's derived attributes, while it passes the extensions.

import { fail, named } from '../../model/fail.js';
import { setIfMissing } from '../../model/grammar/actions.js';
import type { ActionNode } from '../../model/nodes.js';
import { fromSegments } from '../../model/path.js';
import { reaches, targetOf } from '../../model/tree.js';
import { isSameOrAbsent } from '../../model/values/compare.js';
import { attributeIn, attributesOf } from '../../model/values/item.js';
import type { TableConfig } from '../definition/config.js';
import { derivationOf, derivedOf, deriveInto } from '../definition/derived.js';
import { refuseKeyChange } from '../definition/keys.js';
import type { Write } from '../extensions/extension.js';
import type { Draft } from './intake.js';

/** Gives a function that derives the attributes of a put anew, and refuses a hook's change to a derived key. */
export function derivedKeeper({ config, write: asked }: Draft): (write: Write) => Write {
  const mayChange =
    asked.operation === 'put' ? config.extensions.list.length > 0 : config.extensions.hasDeepHooks;
  if (!config.derived.length || !mayChange) return (write) => write;
  const names = derivedOf(config, 'key').flatMap(({ name, inputs }) => [name, ...inputs]);
  const first = names.map(attributeIn(asked.item));
  return (write) => {
    const item = attributesOf(write.item);
    const changed = names.find((name, i) => !isSameOrAbsent(attributeIn(item)(name), first[i]));
    if (changed !== undefined) refuseKeyChange([changed]);
    if (write.operation !== 'put') return write;
    deriveInto(config, item, derivedOf(config, 'others'));
    return { ...write, item };
  };
}

export function checkNoneDerived(config: TableConfig, actions: readonly ActionNode[]): void {
  for (const at of actions.map(targetOf)) {
    const derivation = derivationOf(config, at[0]);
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

/** An item that an update makes gets the inputs of its key. One that exists keeps its own spelling of them. */
export function withKeyInputs(
  { config, keyInputs }: Draft,
  actions: readonly ActionNode[],
): readonly ActionNode[] {
  if (!keyInputs?.size) return actions;
  const unwritten = [...keyInputs].filter(
    ([name]) => !config.key.names.includes(name) && !actions.some((action) => reaches(action, [name])),
  );
  return [...actions, ...unwritten.map(([name, value]) => setIfMissing(fromSegments([name]), value))];
}
