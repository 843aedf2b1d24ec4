// When DynamoDB cannot apply an update to the stored item, its ValidationException names no attribute. A hint names
// those that it could mean.

import { addToMessage } from '../../model/error.js';
import { named } from '../../model/fail.js';
import { nameOf } from '../../model/javascript.js';
import type { ActionNode, OperandNode } from '../../model/nodes.js';
import type { Segments } from '../../model/segments.js';
import { pathsIn, targetOf } from '../../model/tree.js';

const MAX_PATHS_NAMED = 5;

/** How to make a missing map, by the route of the write. */
export const MAKE_PARENTS = {
  single: 'pass createParents: true',
  transaction: 'use tx.patch, which makes it, or create the map in an earlier write',
};

function listed(paths: readonly Segments[]): string {
  const names = [...new Set(paths.map(named))];
  return names.slice(0, MAX_PATHS_NAMED).join(', ') + (names.length > MAX_PATHS_NAMED ? ' and more' : '');
}

/** The stored values that an action calculates with, and that must therefore be of the right type. */
function typedPaths(action: ActionNode): Segments[] {
  if (action.kind !== 'SET') return action.kind === 'REMOVE' ? [] : [targetOf(action)];
  return 'left' in action.source ? pathsIn(action.source) : [];
}

/** The stored values that an operand reads without a fallback. */
function requiredPaths(operand: OperandNode | undefined): Segments[] {
  if (!operand || operand.kind === 'value') return [];
  if (operand.kind === 'if_not_exists') return requiredPaths(operand.fallback);
  return 'left' in operand ? [operand.left, operand.right].flatMap(requiredPaths) : pathsIn(operand);
}

/** DynamoDB's errors differ only in their `message`. Without `makeParents`, the parents are known to exist. */
export function hintFor(
  message: string | undefined,
  actions: readonly ActionNode[],
  makeParents: string | undefined,
): string | undefined {
  if (/incorrect data type|type mismatch/i.test(message ?? '')) {
    const names = listed(actions.flatMap(typedPaths));
    return (
      names &&
      `The update calculates with ${names}; if one is stored with another type, use the operand of that type, or replace it with set().`
    );
  }
  if (/does not exist in the item/i.test(message ?? '')) {
    const names = listed(actions.flatMap(({ source }) => requiredPaths(source)));
    return (
      names && `The update reads ${names}; if one may be missing, give it a fallback with ifNotExists().`
    );
  }
  if (!makeParents || !/\bpath\b/i.test(message ?? '')) return undefined;
  const names = listed(actions.map(targetOf).filter((at) => at.length > 1));
  return names && `The update writes ${names}; if a map on the way there may be missing, ${makeParents}.`;
}

/** The same error, with a hint in its message if there is one. */
export function withHint(
  error: unknown,
  actions: readonly ActionNode[],
  makeParents: string | undefined,
): unknown {
  const hint =
    nameOf(error) === 'ValidationException' && hintFor((error as Error).message, actions, makeParents);
  if (hint) addToMessage(error as Error, `(${hint})`);
  return error;
}
