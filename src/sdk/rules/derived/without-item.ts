// The actions that keep derived attributes up to date, for an update whose item has not been read.

import { removeAction, replaceAction, setIfMissing } from '../../../model/grammar/actions.js';
import { allOf, comparisonNode, existenceNode, junctionNode } from '../../../model/grammar/conditions.js';
import type { ActionNode, ConditionNode, ValueNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import { constantOf, fallbackOf, onlyRemove, targetOf } from '../../../model/tree.js';
import { equal, isNullOrMissing } from '../../../model/values/compare.js';
import type { Derivation, Description } from '../../definition/config.js';
import { itemExists, itemIsMissing } from '../../definition/key-schema.js';
import type { Update } from '../../definition/rule.js';
import { valueOfKind } from '../kinds.js';
import { derivedValue } from './compute.js';
import { actionsOnInput, refuseChangedKey, writesInput } from './with-item.js';

/** What is known about one input from the update alone, without the stored item. */
interface Prediction {
  /** Whether the update may change the input in an item that exists. */
  readonly changes: boolean;
  /** Whether `value` is right for every item. If not, it is right only for an item that the update creates. */
  readonly isKnown: boolean;
  readonly value?: ValueNode | undefined;
  /** What an existing item has to hold for this forecast to be right. */
  readonly assumption?: ConditionNode | undefined;
  /**
   * Whether an action such as `setIfNotExists` writes the input. It then stays unchanged only if `assumption` holds.
   */
  readonly isWritten?: boolean;
}

type Predictions = ReadonlyMap<string, Prediction>;

/**
 * The actions and assumptions so far. Assumptions are kept by attribute, since several derivations may make the same
 * one.
 */
interface Additions {
  readonly actions: ActionNode[];
  /** What an item has to hold if it exists. */
  readonly assumptions: Map<string, ConditionNode | undefined>;
  /** Whether the actions would be wrong for a missing item. */
  needsItem: boolean;
}

/**
 * The actions to add, and the assumption under which they are right. Returns `undefined` if the item has to be read.
 */
export function deriveWithoutItem(
  table: Description,
  update: Update,
): { actions: ActionNode[]; assumption: ConditionNode | undefined } | undefined {
  const additions: Additions = { actions: [], assumptions: new Map(), needsItem: false };
  for (const derivation of table.derived) {
    const isKey = update.key.entries.has(derivation.name);
    const isTouched = update.actions.some((action) =>
      derivation.inputs.some((name) => writesInput(update, action, name)),
    );
    if (!isTouched && (isKey || update.whenMissing !== 'create')) continue;
    const inputs = new Map(derivation.inputs.map((name) => [name, predictInput(table, update, name)]));
    if (!(isKey ? planKey : planAttribute)(table, update, derivation, inputs, additions)) return undefined;
  }
  const { actions, assumptions } = additions;
  // A SET would create the item that an update which only removes must leave missing.
  const needsItem = additions.needsItem || (update.whenMissing === 'skip' && !onlyRemove(actions));
  const assumed = allOf([...assumptions.values()]);
  if (update.whenMissing === 'refuse') return { actions, assumption: assumed };
  if (needsItem) return { actions, assumption: allOf([itemExists(table), assumed]) };
  return { actions, assumption: assumed && junctionNode(assumed, 'OR', itemIsMissing(table)) };
}

function predictInput(table: Description, update: Update, name: string): Prediction {
  const [action] = actionsOnInput(update, name);
  if (action && targetOf(action).length > 1) return { changes: true, isKnown: false };
  const [constant, fallback] = action ? [constantOf(action), fallbackOf(action)] : [];
  const isWritten = action !== undefined;
  const keeps = (value: ValueNode): boolean => !action || equal(constant ?? fallback, value);

  const certain = update.key.entries.get(name) ?? valueOfKind(table, name);
  if (certain && keeps(certain)) return { changes: false, isKnown: true, value: certain };
  const path = fromSegments([name]);
  const given = update.keyInputs.get(name);
  if (given && keeps(given)) {
    // Under `lowerCase`, `Ada` and `ada` give one key. So the item may hold another value than the caller gave.
    const assumption = junctionNode(
      comparisonNode(path, '=', given),
      'OR',
      existenceNode('attribute_not_exists', path),
    );
    return { changes: false, isKnown: true, value: given, assumption, isWritten };
  }
  if (fallback) {
    return {
      changes: false,
      isKnown: false,
      value: fallback,
      assumption: existenceNode('attribute_exists', path),
      isWritten,
    };
  }
  if (constant || action?.kind === 'REMOVE') return { changes: true, isKnown: true, value: constant };
  return { changes: isWritten, isKnown: false };
}

const anyChanges = (inputs: Predictions): boolean => [...inputs.values()].some(({ changes }) => changes);
const allKnown = (inputs: Predictions): boolean => [...inputs.values()].every(({ isKnown }) => isKnown);

/** Whether the update leaves a required input absent, whatever the item holds. */
const lacksInput = (derivation: Derivation, inputs: Predictions): boolean =>
  derivation.required.some((name) => inputs.get(name)?.isKnown && isNullOrMissing(inputs.get(name)?.value));

/**
 * A derived key is never updated, but its inputs must still match it afterwards. Returns whether that is certain
 * without a read.
 */
function planKey(
  table: Description,
  update: Update,
  derivation: Derivation,
  inputs: Predictions,
  additions: Additions,
): boolean {
  const value = derivedValue(table, derivation, (name) => inputs.get(name)?.value);
  const givesKey = equal(value, update.key.entries.get(derivation.name));
  if (anyChanges(inputs)) {
    if (lacksInput(derivation, inputs)) refuseChangedKey(update, derivation);
    if (!allKnown(inputs)) return false;
    // These inputs give another key. If the caller named the item by its stored key, an earlier template may have made
    // that key from them, which only a read can tell.
    if (!givesKey)
      return (
        derivation.inputs.every((name) => update.keyInputs.has(name)) && refuseChangedKey(update, derivation)
      );
    for (const [name, { assumption }] of inputs) additions.assumptions.set(name, assumption);
  } else if (!givesKey) {
    // `setIfNotExists` on an input of the key would store a value that contradicts the key. So the item must have that
    // input already.
    for (const [name, { isKnown, assumption }] of inputs) {
      if (isKnown || !assumption) continue;
      additions.assumptions.set(name, assumption);
      additions.needsItem = true;
    }
  }
  return true;
}

/** Returns whether the attribute can be kept up to date without a read. */
function planAttribute(
  table: Description,
  update: Update,
  derivation: Derivation,
  inputs: Predictions,
  { actions, assumptions }: Additions,
): boolean {
  const target = fromSegments([derivation.name]);
  const [changes, isKnown] = [anyChanges(inputs), allKnown(inputs)];
  if (changes && lacksInput(derivation, inputs)) {
    actions.push(removeAction(target));
    return true;
  }
  if (changes && !isKnown) return false;

  const isNeeded = changes || update.whenMissing === 'create';
  const value = isNeeded ? derivedValue(table, derivation, (name) => inputs.get(name)?.value) : undefined;
  if (isNeeded && isKnown) actions.push(replaceAction(target, value));
  else if (value) {
    // The value is right only for a new item, so an existing item must already have the attribute.
    actions.push(setIfMissing(target, value));
    assumptions.set(derivation.name, existenceNode('attribute_exists', target));
  }
  for (const [name, { assumption, isWritten }] of inputs) {
    if (isWritten || (isNeeded && isKnown)) assumptions.set(name, assumption);
  }
  return true;
}
