// The actions that keep derived attributes true under an update: from the request alone, or from the stored item.

import { updateItem } from '../../../evaluate/update.js';
import { replaceAction, setIfMissing } from '../../../model/grammar/actions.js';
import { allOf, comparisonNode, existenceNode, junctionNode } from '../../../model/grammar/conditions.js';
import type { ActionNode, ConditionNode, MapNode, ValueNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import { isSamePath, type Segments } from '../../../model/segments.js';
import { constantOf, pathsIn, reaches, targetOf } from '../../../model/tree.js';
import { equal, isSameOrAbsent } from '../../../model/values/compare.js';
import type { Derivation, Description } from '../../definition/config.js';
import { itemIsMissing, refuseKeyChange } from '../../definition/key-schema.js';
import type { Update } from '../../definition/rule.js';
import { valueOfKind } from '../kinds.js';
import { derivedValue, isAbsent } from './derivation.js';

/** What a request tells of an input, on an item that exists. */
interface Input {
  readonly changes: boolean;
  /** Whether it tells `value`, which is what the input holds afterwards. */
  readonly isKnown: boolean;
  readonly value?: ValueNode | undefined;
  /** What it holds in an item that the update makes. */
  readonly ifNew?: ValueNode | undefined;
  /** What the stored item has to hold for all that to be so. */
  readonly guard?: ConditionNode | undefined;
  /** Whether an action writes it, which leaves it as it is only under the guard. */
  readonly isWritten?: boolean;
}

const known = (value: ValueNode | undefined, changes: boolean): Input => ({
  changes,
  isKnown: true,
  value,
  ifNew: value,
});

/** The value of `SET a = if_not_exists(a, value)`. */
function defaultOf({ target, source }: ActionNode): ValueNode | undefined {
  const isOwn = source?.kind === 'if_not_exists' && isSamePath(source.path.segments, target.segments);
  return isOwn && source.fallback.kind === 'value' ? source.fallback : undefined;
}

function inputUnder(config: Description, { key, keyInputs, actions }: Update, name: string): Input {
  const action = actions.find((each) => reaches(each, [name]));
  if (action && targetOf(action).length > 1) return { changes: true, isKnown: false };
  const [constant, fallback] = action ? [constantOf(action), defaultOf(action)] : [];
  const leaves = (value: ValueNode): boolean => !action || equal(constant ?? fallback, value);
  const certain = key.entries.get(name) ?? valueOfKind(config, name);
  if (certain && leaves(certain)) return known(certain, false);

  // Two spellings of an input may give one key, so the stored one is only presumed.
  const presumed = keyInputs.get(name);
  const path = fromSegments([name]);
  const isWritten = action !== undefined;
  if (presumed && leaves(presumed)) {
    return { isWritten, guard: comparisonNode(path, '=', presumed), ...known(presumed, false) };
  }
  if (fallback) {
    return {
      changes: false,
      isKnown: false,
      ifNew: fallback,
      isWritten,
      guard: existenceNode('attribute_exists', path),
    };
  }
  return constant || action?.kind === 'REMOVE'
    ? known(constant, true)
    : { changes: isWritten, isKnown: false };
}

/** The action that gives a derived attribute its value, once the table's rules allow that. A key needs none. */
function storing(
  { key, actions }: Update,
  { name, inputs }: Derivation,
  value: ValueNode | undefined,
): ActionNode[] {
  if (key.entries.has(name)) {
    const written = inputs.find((input) =>
      actions.some((action) => reaches(action, [input]) && !defaultOf(action)),
    );
    return equal(value, key.entries.get(name)) ? [] : refuseKeyChange([written ?? name]);
  }
  return [replaceAction(fromSegments([name]), value)];
}

/** `undefined` where only the stored item can tell. */
export function deriveWithoutItem(
  config: Description,
  update: Update,
): { actions: ActionNode[]; assumption: ConditionNode | undefined } | undefined {
  const { key, keyInputs } = update;
  const mayCreate = update.mayCreate && !update.mustExist;
  const actions: ActionNode[] = [];
  const guards = new Map<string, ConditionNode | undefined>();
  for (const derivation of config.derived) {
    const { name } = derivation;
    const inputs = new Map(derivation.inputs.map((input) => [input, inputUnder(config, update, input)]));
    const all = [...inputs.values()];
    const changes = all.some((input) => input.changes);
    const isKnown = all.every((input) => input.isKnown);
    if (!changes && key.entries.has(name)) continue;
    if (changes && all.some((input) => input.isKnown && !input.guard && isAbsent(input.value))) {
      actions.push(...storing(update, derivation, undefined));
      continue;
    }
    if (changes && !isKnown) return undefined;

    const isComputed = changes || mayCreate;
    const value = isComputed
      ? derivedValue(config, derivation, (input) => inputs.get(input)?.ifNew)
      : undefined;
    // An older rule may have spelt a stored key, whose inputs are then not changed by being set to what they are.
    const mayBeRespelt = key.entries.has(name) && !derivation.inputs.every((input) => keyInputs.has(input));
    if (mayBeRespelt && !equal(value, key.entries.get(name))) return undefined;
    if (isComputed && isKnown) actions.push(...storing(update, derivation, value));
    else if (value) {
      actions.push(setIfMissing(fromSegments([name]), value));
      guards.set(name, existenceNode('attribute_exists', fromSegments([name])));
    }
    for (const [input, { guard, isWritten }] of inputs) {
      if (isWritten || (isComputed && isKnown)) guards.set(input, guard);
    }
  }
  const guard = allOf([...guards.values()]);
  return {
    actions,
    assumption: guard && mayCreate ? junctionNode(guard, 'OR', itemIsMissing(config)) : guard,
  };
}

/** `stale` are derived anew though no action touches them. `used` are the paths that must stay as they are stored. */
export function deriveWithItem(
  config: Description,
  update: Update,
  item: MapNode | undefined,
  stale: readonly Derivation[],
): { actions: ActionNode[]; used: Segments[] } {
  const { key } = update;
  const writersOf = (name: string): ActionNode[] =>
    update.actions.filter((action) => reaches(action, [name]));
  const affected = config.derived.filter(
    (each) => !item || stale.includes(each) || each.inputs.some((name) => writersOf(name).length),
  );
  if (!affected.length) return { actions: [], used: [] };
  const stored = item ?? key;
  const { entries } = updateItem(update.actions, stored);
  const actions = affected.flatMap((derivation) => {
    // A key that was stored in another spelling stays, as long as its inputs do.
    const stays =
      item &&
      key.entries.has(derivation.name) &&
      derivation.inputs.every((name) => isSameOrAbsent(entries.get(name), item.entries.get(name)));
    return stays
      ? []
      : storing(
          update,
          derivation,
          derivedValue(config, derivation, (name) => entries.get(name)),
        );
  });
  const used = affected
    .flatMap(({ inputs }) => inputs)
    .flatMap((name): Segments[] => {
      const writers = writersOf(name);
      const isReplaced = writers.some(
        (action) => targetOf(action).length === 1 && (action.kind === 'SET' || action.kind === 'REMOVE'),
      );
      return [
        ...(isReplaced ? [] : [[name]]),
        ...writers.flatMap(({ source }) => (source ? pathsIn(source) : [])),
      ];
    });
  return { actions, used };
}
