// `only`: a table that is narrowed to some kinds of item.

import type { FailedTerm } from '../../model/error.js';
import { fail, named } from '../../model/fail.js';
import { setAction } from '../../model/grammar/actions.js';
import { comparisonNode, inNode } from '../../model/grammar/conditions.js';
import type { ActionNode, ConditionNode, ValueNode } from '../../model/nodes.js';
import { fromSegments, pathNode } from '../../model/path.js';
import { constantOf, fallbackOf, targetOf } from '../../model/tree.js';
import { isScalarType, TYPE_NAMES } from '../../model/types.js';
import { capture } from '../../model/values/capture.js';
import { equal } from '../../model/values/compare.js';
import type { Description, Kind } from '../definition/config.js';
import { derivationOf } from '../definition/derivations.js';
import type { Rule, Update } from '../definition/rule.js';
import { storedAttribute } from '../support/wire/from-wire.js';
import type { WireItem } from '../support/wire/to-wire.js';

export function kindOf(attribute: unknown, inputs: readonly unknown[]): Kind {
  const at = pathNode([attribute]).segments;
  if (!inputs.length) {
    fail(
      'empty-expression',
      `narrow a table to no value of ${named(at)}`,
      "Name at least one, as in only('type', 'user')",
      at,
    );
  }
  const values = inputs.map((input) => capture(input, at));
  for (const { type } of values) {
    if (!isScalarType(type) && type !== 'BOOL') {
      fail(
        'invalid-value',
        `tell kinds of item by ${TYPE_NAMES[type]} in ${named(at)}`,
        "Pass the values one by one, as in only('type', 'user', 'admin')",
        at,
      );
    }
  }
  return { attribute: at[0], values };
}

export const kindHasValue = ({ values }: Kind, value: ValueNode | undefined): boolean =>
  values.some((each) => equal(each, value));

/** `only('type', 'a', 'b').only('type', 'a')` keeps just `a`, so that an update knows which value to store. */
export function addKind(kinds: readonly Kind[], kind: Kind): Kind[] {
  const earlier = kinds.find(({ attribute }) => attribute === kind.attribute);
  const values = kind.values.filter((value) => earlier && kindHasValue(earlier, value));
  return values.length
    ? kinds.map((each) => (each === earlier ? { ...kind, values } : each))
    : [...kinds, kind];
}

/** Whether two tables tell their kinds by the same attributes, and have values in common. */
export function shareItems(first: Description, second: Description): boolean {
  const pairs = first.kinds.flatMap((a) =>
    second.kinds.filter((b) => a.attribute === b.attribute).map((b) => [a, b] as const),
  );
  return pairs.length > 0 && pairs.every(([a, b]) => a.values.some((value) => kindHasValue(b, value)));
}

export function kindRule(table: Description): Rule | undefined {
  const { kinds } = table;
  if (!kinds.length) return undefined;
  return {
    testedAttributes: kinds.map(({ attribute }) => attribute),
    addToUpdate: (update) => kinds.reduce((each, kind) => withKind(table, kind, each), update),
    checkPut(valueFor) {
      for (const kind of kinds) checkKind(table, kind, valueFor(kind.attribute));
    },
    checkActions(actions) {
      for (const kind of kinds) checkKindAction(table, kind, actions);
    },
  };
}

/** The value that every item of the table has in this attribute, if `only` names just one. */
export const valueOfKind = ({ kinds }: Description, name: string): ValueNode | undefined =>
  kinds.find(({ attribute, values }) => attribute === name && values.length === 1)?.values[0];

/** Whether a stored item is of the table's kind. Reads leave the others out, and writes leave them alone. */
export const isOfKind = ({ kinds }: Description, item: WireItem): boolean =>
  kinds.every((kind) => kindHasValue(kind, storedAttribute(item)(kind.attribute)));

/** They all hold for an item of the table's kind. */
export const kindConditions = ({ kinds }: Description): ConditionNode[] => kinds.map(kindCondition);

function kindCondition({ attribute, values }: Kind): ConditionNode {
  const path = fromSegments([attribute]);
  const [first, second] = values;
  return first && !second ? comparisonNode(path, '=', first) : inNode(path, values, (value) => value);
}

/**
 * Makes an update store the kind in an item that it creates. If the kind to store is not known, the item has to exist.
 */
function withKind(table: Description, kind: Kind, update: Update): Update {
  const { attribute, values } = kind;
  const { key, actions } = update;
  const createsIf = (isAllowed: boolean): Update =>
    isAllowed ? update : { ...update, whenMissing: 'refuse' };
  if (key.entries.has(attribute)) return createsIf(kindHasValue(kind, key.entries.get(attribute)));
  const derivation = derivationOf(table, attribute);
  if (derivation) return createsIf(!derivation.inputs.length);
  if (checkKindAction(table, kind, actions)) return update;
  const [value, another] = values;
  if (!value || another) return createsIf(false);
  if (update.whenMissing === 'skip') return update;
  return { ...update, actions: [...actions, setAction(fromSegments([attribute]), value)] };
}

/** Checks the action that writes the kind's attribute, and tells whether there is one. */
function checkKindAction(table: Description, kind: Kind, actions: readonly ActionNode[]): boolean {
  const writer = actions.find((action) => targetOf(action)[0] === kind.attribute);
  if (writer)
    checkKind(
      table,
      kind,
      targetOf(writer).length === 1 ? (constantOf(writer) ?? fallbackOf(writer)) : undefined,
    );
  return writer !== undefined;
}

/** Refuses a write that would leave this value, or none, in the kind's attribute. */
function checkKind({ name }: Description, kind: Kind, value: ValueNode | undefined): void {
  if (kindHasValue(kind, value)) return;
  fail(
    'invalid-item',
    `store an item in ${name} whose ${named([kind.attribute])} is not one of the values that only() names`,
    'Give it one of them, or write it through the table of its own kind',
    [kind.attribute],
  );
}

/** The words of the error for a write that met an item of another kind. */
export function explainOtherKind(failed: readonly FailedTerm[]): [problem: string, remedy: string] {
  const names = [...new Set(failed.map(({ path }) => named(path)))].join(', ');
  return failed.every(({ actual }) => actual === undefined)
    ? [
        `it has no attribute ${names}, by which only() tells its kind`,
        'If it is of this kind, set that attribute through a table without only()',
      ]
    : [
        `it is of another kind, since its ${names} is not one that only() names`,
        'Check the key, or use the table of that kind',
      ];
}
