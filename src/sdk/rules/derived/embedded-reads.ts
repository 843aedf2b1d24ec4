// An item has `g: 'open#0100'` and no `cents`. DynamoDB takes `cents` to be missing, so `add(5)` would give `open#0005`.

import { updateValue } from '../../../evaluate/update.js';
import { fail, named } from '../../../model/fail.js';
import { unlessThrown } from '../../../model/javascript.js';
import type { ActionNode, MapNode, ValueNode } from '../../../model/nodes.js';
import { pathsIn, targetOf } from '../../../model/tree.js';
import { capture } from '../../../model/values/capture.js';
import { isSameOrAbsent } from '../../../model/values/compare.js';
import { mapNode, stringNode } from '../../../model/values/make.js';
import { actionNodes } from '../../../operands/action.js';
import type { Description } from '../../definition/config.js';
import { templateOf } from '../../definition/derivations.js';
import { partsOf } from '../../definition/template.js';
import type { Write } from '../../extensions/extension.js';
import { EXACT } from '../../support/wire/from-wire.js';
import { derivedValue } from './compute.js';

/** Whether an action works the attribute `name` out from its old value, and takes that to be missing without an error. */
const buildsOn = (action: ActionNode, name: string): boolean =>
  targetOf(action)[0] === name &&
  (action.kind === 'ADD' ||
    (action.kind === 'SET' && pathsIn(action.source).some(([read]) => read === name)));

/** A part of a template as the value that the action would have met. Text that is no number stays text. */
const valueOfPart = (text: string, { source }: ActionNode): ValueNode =>
  (source?.type === 'N' ? unlessThrown(() => capture(EXACT(text), [])) : undefined) ?? stringNode(text);

/**
 * Refuses an action of the caller's whose result would be another if the item had the input that it holds only inside a
 * composed attribute. `asked` are the caller's actions, and `all` those of the whole update.
 */
export function checkReadsOfEmbeddedInputs(
  table: Description,
  asked: Write['actions'],
  all: readonly ActionNode[],
  item: MapNode,
): void {
  for (const derivation of table.derived) {
    const lacking = derivation.inputs.filter((name) => !item.entries.has(name));
    if (!lacking.length || table.key.names.includes(derivation.name)) continue;
    const [template, stored] = [templateOf(table, derivation.name), item.entries.get(derivation.name)];
    if (!template || stored?.type !== 'S') continue;
    const derivedFrom = (before: MapNode): ValueNode | undefined =>
      unlessThrown(() => {
        const { entries } = updateValue(before, [], all, { before }) as MapNode;
        return derivedValue(table, derivation, (name) => entries.get(name));
      });

    for (const input of lacking) {
      const action = actionNodes(asked).find((each) => buildsOn(each, input) && all.includes(each));
      const part = action && partsOf(template, stored.value)?.get(input);
      if (!action || part === undefined) continue;
      const whole = mapNode(new Map(item.entries).set(input, valueOfPart(part, action)));
      const written = derivedFrom(item);
      if (!written || isSameOrAbsent(written, derivedFrom(whole))) continue;
      fail(
        'invalid-key',
        `work ${named([input])} out from its old value: the item holds that only inside ${named([derivation.name])}`,
        `Read it from there, and store it with set() or patch() first`,
        [input],
      );
    }
  }
}
