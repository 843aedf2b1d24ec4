// Whether a write may be sent again after an attempt that may have been applied.

import type { ActionNode, ConditionNode } from '../../model/nodes.js';
import { isSamePath, startsWith } from '../../model/segments.js';
import { conjuncts, pathsIn, reaches, targetOf } from '../../model/tree.js';
import type { Prepared } from './hooks.js';

/** `mustBeOnce` is whether the call promises that, or gives the old values, which a repeat would have written itself. */
export function mayRepeat(prepared: Prepared, mustBeOnce: boolean): boolean {
  const { actions, guards } = prepared;
  const isHarmful = (action: ActionNode): boolean =>
    shiftsList(action, guards.condition) || readsAnother(action, actions);
  return checksVersion(prepared) || !(mustBeOnce || actions.some(isHarmful));
}

/** As in `SET previous = current, current = :new`, where a repeat would copy the new value. */
function readsAnother(action: ActionNode, all: readonly ActionNode[]): boolean {
  if (action.kind !== 'SET' || action.source.kind === 'value') return false;
  return pathsIn(action.source).some((at) => all.some((other) => other !== action && reaches(other, at)));
}

/** A version refuses the repeat of a write that was applied, which another extension's lock need not do. */
function checksVersion({ config, guards: { lock } }: Prepared): boolean {
  return lock !== undefined && pathsIn(lock).some(([name]) => name === config.extensions.version);
}

/**
 * Whether an action can take an element out of a list, with no condition on what the list holds. A repeat would
 * take the next.
 */
function shiftsList(action: ActionNode, condition: ConditionNode | undefined): boolean {
  const at = targetOf(action);
  if (typeof at.at(-1) !== 'number' || action.kind === 'SET' || action.kind === 'ADD') return false;
  const list = at.slice(0, -1);
  const pins = (term: ConditionNode): boolean =>
    term.kind === '=' && pathsIn(term).some((path) => isSamePath(path, list) || startsWith(path, at));
  return !(condition && conjuncts(condition).some(pins));
}
