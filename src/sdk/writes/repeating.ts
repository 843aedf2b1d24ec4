// Whether a write may be sent again after an attempt that may have been applied.

import type { ActionNode, ConditionNode } from '../../model/nodes.js';
import { isSamePath, startsWith } from '../../model/segments.js';
import { conjuncts, pathsIn, reaches, targetOf } from '../../model/tree.js';
import type { Change } from './change.js';

export function mayResend({ intent, actions, guards }: Change, atMostOnce: boolean): boolean {
  if (intent.config.extensions.versionLock?.isTestedBy(guards.lock)) return true;
  // A repeat would return what the first attempt wrote as the old values.
  if (atMostOnce || intent.returnValues?.endsWith('OLD')) return false;
  return !actions.some(
    (action) => mayRemoveListElement(action, guards.condition) || readsWhatAnotherWrites(action, actions),
  );
}

/** As in `SET previous = current, current = :new`, where a repeat would copy the new value. */
function readsWhatAnotherWrites(action: ActionNode, all: readonly ActionNode[]): boolean {
  if (action.kind !== 'SET' || action.source.kind === 'value') return false;
  return pathsIn(action.source).some((at) => all.some((other) => other !== action && reaches(other, at)));
}

/**
 * A repeat of `REMOVE l[0]` would remove the next element too, unless a condition tests that element, the list or its
 * size.
 */
function mayRemoveListElement(action: ActionNode, condition: ConditionNode | undefined): boolean {
  const at = targetOf(action);
  if (typeof at.at(-1) !== 'number' || action.kind === 'SET' || action.kind === 'ADD') return false;
  const list = at.slice(0, -1);
  const pins = (term: ConditionNode): boolean =>
    term.kind === '=' && pathsIn(term).some((path) => isSamePath(path, list) || startsWith(path, at));
  return !(condition && conjuncts(condition).some(pins));
}
