import { capture, isEmptySet } from '../model/capture.js';
import { actionNode, functionNode, inNode, misuse, termNode } from '../model/grammar.js';
import {
  type AttributeType,
  type FunctionNode,
  type OperandNode,
  subjectOf,
  type TermNode,
} from '../model/nodes.js';
import { print } from '../model/print.js';
import { isSet } from '../model/value.js';
import { NO_ACTION, setEach, toAction } from './action.js';
import { argument, members, operandNode, single, toPathNode } from './arguments.js';
import { OPERAND } from './brands.js';
import { toCondition } from './condition.js';
import type { Action, Condition } from './types/expressions.js';

/**
 * Every operand at run time. The interfaces in types/operands.ts show each type its own methods;
 * a JavaScript caller who reaches another one is stopped by the grammar.
 */
export class OperandHandle {
  declare readonly [OPERAND]: OperandNode;

  constructor(node: OperandNode) {
    this[OPERAND] = node;
  }

  exists(): Condition {
    return toCondition(termNode('attribute_exists', [toPathNode(this)]));
  }

  notExists(): Condition {
    return toCondition(termNode('attribute_not_exists', [toPathNode(this)]));
  }

  hasType(input: unknown): Condition {
    return comparison('attribute_type', this[OPERAND], input, 'S');
  }

  eq(...inputs: unknown[]): Condition {
    return comparison('=', this[OPERAND], single(this[OPERAND], inputs));
  }

  ne(...inputs: unknown[]): Condition {
    return comparison('<>', this[OPERAND], single(this[OPERAND], inputs));
  }

  lt(input: unknown): Condition {
    return comparison('<', this[OPERAND], input);
  }

  le(input: unknown): Condition {
    return comparison('<=', this[OPERAND], input);
  }

  gt(input: unknown): Condition {
    return comparison('>', this[OPERAND], input);
  }

  ge(input: unknown): Condition {
    return comparison('>=', this[OPERAND], input);
  }

  beginsWith(input: unknown): Condition {
    return comparison('begins_with', this[OPERAND], input);
  }

  between(low: unknown, high: unknown): Condition {
    return toCondition(
      termNode('BETWEEN', [this[OPERAND], argument(this[OPERAND], low), argument(this[OPERAND], high)]),
    );
  }

  in(...inputs: unknown[]): Condition {
    return toCondition(inNode(this[OPERAND], members(inputs), (input) => argument(this[OPERAND], input)));
  }

  contains(input: unknown): Condition {
    const { type } = this[OPERAND];
    // The first letter of S, B or a set's type is the type of its parts. A list's are of any type.
    return comparison('contains', this[OPERAND], input, type !== 'L' && (type?.[0] as AttributeType));
  }

  size(): OperandHandle {
    return new OperandHandle(functionNode('size', [this[OPERAND]]));
  }

  ifNotExists(...inputs: unknown[]): OperandHandle {
    return call('if_not_exists', toPathNode(this), single(this[OPERAND], inputs));
  }

  plus(input: unknown): OperandHandle {
    return call('+', this[OPERAND], input);
  }

  minus(input: unknown): OperandHandle {
    return call('-', this[OPERAND], input);
  }

  listAppend(...inputs: unknown[]): OperandHandle {
    const list =
      inputs.length === 1 && operandNode(inputs[0])
        ? inputs[0]
        : inputs.some(Array.isArray)
          ? ([] as unknown[]).concat(...inputs)
          : inputs;
    return call('list_append', this[OPERAND], list);
  }

  set(...inputs: unknown[]): Action {
    const node = toPathNode(this);
    const input = node.type === 'NULL' && !inputs.length ? null : single(node, inputs);
    return isEmptySet(input) && (!node.type || isSet(node))
      ? this.remove()
      : toAction(actionNode('SET', node, argument(node, input)));
  }

  setIfNotExists(...inputs: unknown[]): Action {
    return this.set(this.ifNotExists(...inputs));
  }

  remove(): Action {
    return toAction(actionNode('REMOVE', toPathNode(this)));
  }

  add(input: unknown): Action {
    return toAction(actionNode('ADD', toPathNode(this), argument(this[OPERAND], input)));
  }

  append(...inputs: unknown[]): Action {
    return this[OPERAND].type === 'L'
      ? inputs.length
        ? this.set(this.ifNotExists([]).listAppend(inputs))
        : NO_ACTION
      : changeSet('ADD', this, inputs);
  }

  prepend(...inputs: unknown[]): Action {
    const elements = new OperandHandle(capture(inputs, subjectOf(this[OPERAND])));
    return inputs.length ? this.set(elements.listAppend(this.ifNotExists([]))) : NO_ACTION;
  }

  delete(...inputs: unknown[]): Action {
    return changeSet('DELETE', this, inputs);
  }

  setAll(object: unknown): Action[] {
    const node = toPathNode(this);
    return setEach(object, node.data, node.nameSize);
  }

  toString(): string {
    return print(this[OPERAND]);
  }
}

const comparison = (
  kind: TermNode['kind'],
  subject: OperandNode,
  input: unknown,
  type?: AttributeType | false,
): Condition => toCondition(termNode(kind, [subject, argument(subject, input, type)]));

const call = (kind: FunctionNode['kind'], subject: OperandNode, input: unknown): OperandHandle =>
  new OperandHandle(functionNode(kind, [subject, argument(subject, input)]));

const changeSet = (kind: 'ADD' | 'DELETE', handle: OperandHandle, inputs: readonly unknown[]): Action => {
  const node = toPathNode(handle);
  if (!isSet(node)) misuse(`members in ${kind}`, 'Use SS, NS or BS', node);
  const input = single(node, inputs);
  return isEmptySet(input) ? NO_ACTION : toAction(actionNode(kind, node, argument(node, input)));
};
