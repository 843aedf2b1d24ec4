// The rules of a table that `only` has narrowed to some kinds of item.

import { fail, named } from '../../model/fail.js';
import { setAction } from '../../model/grammar/actions.js';
import {
  allOf,
  comparisonNode,
  existenceNode,
  inNode,
  junctionNode,
} from '../../model/grammar/conditions.js';
import type { ActionNode, ConditionNode, ValueNode } from '../../model/nodes.js';
import { fromSegments, pathNode } from '../../model/path.js';
import { constantOf, reaches, targetOf } from '../../model/tree.js';
import { isScalarType, TYPE_NAMES } from '../../model/types.js';
import { capture } from '../../model/values/capture.js';
import { equal } from '../../model/values/compare.js';
import { wireReader } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import type { Kind, TableConfig } from './config.js';
import { derivationOf } from './derived.js';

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
  return { attribute: attribute as string, values };
}

const admits = ({ values }: Kind, value: ValueNode | undefined): boolean =>
  values.some((each) => equal(each, value));

/** A second `only` on one attribute leaves the values that both name, so that an update knows which to store. */
export function narrowed(kinds: readonly Kind[], kind: Kind): Kind[] {
  const earlier = kinds.find(({ attribute }) => attribute === kind.attribute);
  const values = kind.values.filter((value) => earlier && admits(earlier, value));
  return values.length
    ? kinds.map((each) => (each === earlier ? { ...kind, values } : each))
    : [...kinds, kind];
}

export function kindCondition({ attribute, values }: Kind): ConditionNode {
  const path = fromSegments([attribute]);
  const [first, second] = values;
  return first && !second ? comparisonNode(path, '=', first) : inNode(path, values, (value) => value);
}

export const isOwnKind = ({ kinds }: TableConfig, item: WireItem): boolean =>
  kinds.every((kind) => admits(kind, wireReader(item)([kind.attribute])));

/** Refuses a write that would leave this value, or none, in the kind's attribute. */
export function checkKind(config: TableConfig, kind: Kind, value: ValueNode | undefined): void {
  if (admits(kind, value)) return;
  fail(
    'invalid-item',
    `store an item in ${config.name} whose ${named([kind.attribute])} is not one of the values that only() names`,
    'Give it one of them, or write it through the table without only()',
    [kind.attribute],
  );
}

/**
 * The actions of an update, with those that give an item that it creates its kind.
 * `mayCreate` is false where nothing says which kind that would be.
 */
export function keepKind(
  config: TableConfig,
  actions: readonly ActionNode[],
  key: ReadonlyMap<string, ValueNode>,
): { actions: readonly ActionNode[]; mayCreate: boolean } {
  let all = actions;
  let mayCreate = true;
  for (const kind of config.kinds) {
    const { attribute, values } = kind;
    const writer = all.find((action) => reaches(action, [attribute]));
    const derivation = derivationOf(config, attribute);
    if (key.has(attribute)) mayCreate &&= admits(kind, key.get(attribute));
    else if (derivation) mayCreate &&= !derivation.inputs.length;
    else if (writer) checkKind(config, kind, targetOf(writer).length === 1 ? constantOf(writer) : undefined);
    else if (values.length === 1) {
      all = [...all, setAction(fromSegments([attribute]), values[0] as ValueNode)];
    } else mayCreate = false;
  }
  return { actions: all, mayCreate };
}

/** Holds unless the stored item is of another kind. */
export function kindGuard(config: TableConfig, mayBeMissing: boolean): ConditionNode | undefined {
  const own = allOf(config.kinds.map(kindCondition));
  return own && mayBeMissing ? junctionNode(own, 'OR', existence(config, 'attribute_not_exists')) : own;
}

/** Tests whether there is an item at all. */
export const existence = (
  { key }: TableConfig,
  kind: 'attribute_exists' | 'attribute_not_exists',
): ConditionNode => existenceNode(kind, fromSegments(key.partition));
