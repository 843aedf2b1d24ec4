import { capture, eachEntry, isEmptySet } from '../model/capture.js';
import { fail } from '../model/fail.js';
import { actionNode } from '../model/grammar.js';
import { type ActionNode, makeNode, type PathNode } from '../model/nodes.js';
import { nameSize } from '../model/path.js';
import { print } from '../model/print.js';
import type { Segments } from '../model/segments.js';
import { ACTION } from './brands.js';
import type { Action } from './types/expressions.js';

class ActionHandle {
  declare readonly [ACTION]: ActionNode;

  constructor(node: ActionNode) {
    this[ACTION] = node;
  }

  toString(): string {
    return `${this[ACTION].kind} ${print(this[ACTION])}`;
  }
}

export const toAction = <T = unknown>(node: ActionNode): Action<T> =>
  new ActionHandle(node) as unknown as Action<T>;

/** An action with nothing to do, such as appending no member: an empty array of actions. */
export const NO_ACTION = [] as unknown as Action;

/** Flattens actions and arrays of them, and skips `undefined`. */
export const actionNodes = (input: unknown, nodes: ActionNode[] = [], depth = 0): ActionNode[] => {
  // The bound keeps an array that holds itself from overflowing the stack.
  if (Array.isArray(input) && depth < 8) for (const each of input) actionNodes(each, nodes, depth + 1);
  else if (input !== undefined) {
    nodes.push(
      (input as ActionHandle)?.[ACTION] ??
        fail('invalid-operand', `use type ${typeof input}`, 'Pass an action'),
    );
  }
  return nodes;
};

/** One action for each key of `object`, inside the map at `parent`, whose names take `parentSize` bytes. */
export const setEach = (object: unknown, parent: Segments = [], parentSize = 0): Action[] => {
  const actions: Action[] = [];
  eachEntry(object, parent, (value, key) => {
    const at = parent[0] ? [...parent, key] : [key];
    const target = makeNode<PathNode>(
      'path',
      at,
      undefined,
      0,
      0,
      parentSize + nameSize(key, parent, 'invalid-path'),
    );
    actions.push(
      toAction(
        isEmptySet(value) ? actionNode('REMOVE', target) : actionNode('SET', target, capture(value, at)),
      ),
    );
  });
  return actions;
};
