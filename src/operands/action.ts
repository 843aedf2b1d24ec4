import { ACTION } from '../model/brands.js';
import { fail } from '../model/fail.js';
import { describe, isMapLike, isThenable } from '../model/javascript.js';
import type { ActionNode } from '../model/nodes.js';
import { print } from '../model/print.js';
import { Printable, REFUSED_NAMES, REFUSED_TEXT } from './printable.js';
import type { Action } from './types/expressions.js';

/** Stops an array that contains itself from overflowing the stack. */
const MAX_NESTING = 8;

class ActionHandle extends Printable {
  declare readonly [ACTION]: ActionNode;
  readonly UpdateExpression = REFUSED_TEXT;
  readonly ExpressionAttributeNames = REFUSED_NAMES;

  constructor(node: ActionNode) {
    super();
    this[ACTION] = node;
  }

  toString(): string {
    return `${this[ACTION].kind} ${print(this[ACTION])}`;
  }
}

export const toAction = <T = unknown>(node: ActionNode): Action<T> =>
  new ActionHandle(node) as unknown as Action<T>;

/** An action with nothing to do, such as appending no member: an empty array of actions. */
export const noAction = (): Action => [] as unknown as Action;

/** Flattens actions and arrays of them, and skips `undefined`. */
export function actionNodes(input: unknown): ActionNode[] {
  const nodes: ActionNode[] = [];
  collect(input, nodes, 0);
  return nodes;
}

function collect(input: unknown, nodes: ActionNode[], nesting: number): void {
  if (input === undefined) return;
  if (Array.isArray(input) && nesting < MAX_NESTING) {
    for (const each of input) collect(each, nodes, nesting + 1);
    return;
  }
  const node = (input as ActionHandle | null)?.[ACTION];
  if (!node) fail('invalid-operand', `use ${describe(input)} as an action`, remedyFor(input));
  nodes.push(node);
}

function remedyFor(input: unknown): string {
  if (isThenable(input)) return 'Put await before it';
  if (isMapLike(input)) return 'To write its attributes, pass setAll(object)';
  if (typeof input === 'string') return 'To read the text of an update, pass parseUpdate(text, maps)';
  if (!input) return 'For an optional action, write test ? action : undefined';
  return "Pass an action, such as S('name').set('Ada')";
}
