// An item that another tool wrote may have `gsi1pk: 'DEPOT#9'` and no `depot`. That input is then "embedded": the
// derived attribute holds its only copy, so a write has to keep that attribute.

import { fail, named } from '../../../model/fail.js';
import { allOf, comparisonNode, existenceNode, junctionNode } from '../../../model/grammar/conditions.js';
import { getOwn, omit } from '../../../model/javascript.js';
import type { ActionNode, ConditionNode, MapNode, ValueNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import { isSamePath } from '../../../model/segments.js';
import { targetOf } from '../../../model/tree.js';
import { capture } from '../../../model/values/capture.js';
import { equal, isNullOrMissing } from '../../../model/values/compare.js';
import { mapNode } from '../../../model/values/make.js';
import type { Derivation, Description } from '../../definition/config.js';
import { derivedOf, describeKeyInputs } from '../../definition/derivations.js';
import type { ValueOf } from '../../definition/rule.js';
import type { Item } from '../../support/item.js';
import { storedAttribute } from '../../support/wire/from-wire.js';
import type { WireItem } from '../../support/wire/to-wire.js';
import { derivedValue } from './compute.js';

/** The inputs that a stored item holds only inside these derived attributes. */
const embeddedInputs = (derivations: readonly Derivation[], stored: ValueOf): string[] =>
  derivations.flatMap(({ name, required }) =>
    stored(name) ? required.filter((input) => isNullOrMissing(stored(input))) : [],
  );

export const embeddedInputsOf = (table: Description, stored: WireItem | undefined): string[] =>
  embeddedInputs(table.derived, storedAttribute(stored));

/** The names of the defaults that must not be stored, since each would overwrite an embedded input. */
export const defaultsOverEmbeddedInputs = (
  table: Description,
  defaults: Item | undefined,
  stored: WireItem | undefined,
): string[] =>
  defaults ? embeddedInputsOf(table, stored).filter((name) => Object.hasOwn(defaults, name)) : [];

/**
 * A patch of `{ shop: null }` on an item without `shop` makes no difference between `before` and `after`. Its REMOVE must be
 * sent all the same, so that the derived attribute goes too.
 */
export function removalsOfEmbeddedInputs(
  table: Description,
  actions: readonly ActionNode[],
  before: MapNode,
  after: MapNode,
): ActionNode[] {
  const embedded = embeddedInputs(derivedOf(table, 'others'), (name) => before.entries.get(name)).filter(
    (name) => !before.entries.has(name) && !after.entries.has(name),
  );
  return actions.filter(
    (action) => action.kind === 'REMOVE' && embedded.some((name) => isSamePath(targetOf(action), [name])),
  );
}

/** The item, with the inputs of its key that it lacks and that the caller gave. If it lacks none, it is the same node. */
export function withKeyInputs(item: MapNode, given: ReadonlyMap<string, ValueNode>): MapNode {
  const lacking = [...given].filter(([name]) => !item.entries.has(name));
  return lacking.length ? mapNode(new Map([...item.entries, ...lacking])) : item;
}

export const hasSameInputs = ({ inputs }: Derivation, after: ValueOf, before: ValueOf): boolean =>
  inputs.every(
    (name) =>
      equal(after(name), before(name)) || (isNullOrMissing(after(name)) && isNullOrMissing(before(name))),
  );

/**
 * The value of a derived attribute that is not a key, in an item that was `before` and becomes `after`. `written` are
 * the attributes that an update names, since it may remove one that was absent already.
 */
export function nextDerivedValue(
  table: Description,
  derivation: Derivation,
  after: ValueOf,
  before: ValueOf | undefined,
  written: readonly string[] = [],
): ValueNode | undefined {
  const embedded = before ? embeddedInputs([derivation, ...derivedOf(table, 'key')], before) : [];
  const isUnknown = (name: string): boolean =>
    embedded.includes(name) && isNullOrMissing(after(name)) && !written.includes(name);
  const unknown = derivation.inputs.find(isUnknown);
  if (!before || unknown === undefined) return derivedValue(table, derivation, after);
  if (derivation.required.some((name) => isNullOrMissing(after(name)) && !isUnknown(name))) return undefined;
  if (hasSameInputs(derivation, after, before)) return before(derivation.name);
  const isInKey = derivedOf(table, 'key').some(({ inputs }) => inputs.includes(unknown));
  return fail(
    'invalid-key',
    `derive ${named([derivation.name])} anew: the item ${isInKey ? 'holds' : 'may hold'} ${named([unknown])} only inside ${isInKey ? 'its key' : 'that attribute'}`,
    isInKey
      ? `Name the item by ${describeKeyInputs(table, table.key.names)}, which the write then stores`
      : `Give ${named([unknown])} in this write too; if it has none, a patch with ${named([unknown])}: null takes the item out of the index`,
    [unknown],
  );
}

/**
 * The object of a put has `gsi1pk` and no `depot`. Either the caller removed `depot`, or the stored item never had it.
 * This condition fails in the second case, and the put is then planned from the item.
 */
export function guardAgainstEmbeddedInputs(table: Description, object: Item): ConditionNode | undefined {
  const isGiven = (name: string): boolean => (getOwn(object, name) ?? undefined) !== undefined;
  return allOf(
    derivedOf(table, 'others').map(({ name, required }) => {
      if (!isGiven(name)) return undefined;
      const lacking = required.filter(
        (input) => !isGiven(input) && !table.extensions.managed.includes(input),
      );
      const areStored = allOf(lacking.flatMap(hasValue));
      return (
        areStored &&
        junctionNode(existenceNode('attribute_not_exists', fromSegments([name])), 'OR', areStored)
      );
    }),
  );
}

const hasValue = (name: string): ConditionNode[] => [
  existenceNode('attribute_exists', fromSegments([name])),
  comparisonNode(fromSegments([name]), '<>', capture(null, [name])),
];

/** The derived attributes of a stored item whose embedded input the object of a put gives as `null`, with that input. */
export const nulledEmbeddedInputs = (
  table: Description,
  object: Item,
  stored: WireItem,
): { name: string; input: string }[] =>
  derivedOf(table, 'others').flatMap(({ name, required }) =>
    required
      .filter((input) => getOwn(object, input) === null && stored[name] && !stored[input])
      .map((input) => ({ name, input })),
  );

/**
 * `put({ ...read, shop: null })` removes the attribute that is derived from `shop`, as a patch does. So this gives the stored
 * item without that attribute. But a codec with `shop ?? null` shows that `null` in every read, where it removes nothing.
 * `read` gives the stored item as it is read and encoded again.
 */
export function withoutNulledAttributes(
  table: Description,
  object: Item,
  stored: WireItem,
  read: () => Item | undefined,
): WireItem {
  const nulled = nulledEmbeddedInputs(table, object, stored);
  const shown = nulled.length ? read() : undefined;
  if (!shown) return stored;
  return omit(
    stored,
    nulled.filter(({ input }) => getOwn(shown, input) !== null).map(({ name }) => name),
  );
}
