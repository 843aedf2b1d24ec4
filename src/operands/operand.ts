import { OPERAND } from '../model/brands.js';
import { adjustAction, removeAction, setAction } from '../model/grammar/actions.js';
import { betweenNode, comparisonNode, existenceNode, inNode } from '../model/grammar/conditions.js';
import { fallbackNode, joinNode, sizeNode, sumNode } from '../model/grammar/functions.js';
import { about, misuse } from '../model/grammar/rules.js';
import { isEmptySet } from '../model/javascript.js';
import type { ComparisonNode, OperandNode, PathNode } from '../model/nodes.js';
import { print } from '../model/print.js';
import { type AttributeType, isSetType, MEMBER_TYPES } from '../model/types.js';
import { noAction, toAction } from './action.js';
import { isOneOperand, members, requirePath, toOperand } from './arguments.js';
import { toCondition } from './condition.js';
import { PASS_NONE, refuseExtra } from './extra.js';
import { Printable } from './printable.js';
import { setAllOptions, setEach } from './set-each.js';
import type { Action, Condition } from './types/expressions.js';

const PASS_ONE = 'Pass one value';
const TEST_EACH = 'Test each value on its own, and join the tests with and() or or()';
const USE_IN = 'To match any of several values, use in()';
const USE_NOT_IN = 'To exclude several values, use in().negate()';
const DROP_AN_ELEMENT = "To drop an element from a list, remove it by its index, as in remove('list[2]')";

/**
 * Every operand at run time. The interfaces in types/operands.ts show each type its own methods;
 * a JavaScript caller who reaches another one is stopped by the grammar.
 */
export class OperandHandle extends Printable {
  declare readonly [OPERAND]: OperandNode;

  constructor(node: OperandNode) {
    super();
    this[OPERAND] = node;
  }

  exists(...extra: unknown[]): Condition {
    refuseExtra('exists', extra, 'It takes none; for the opposite, use notExists()');
    return toCondition(existenceNode('attribute_exists', pathOf(this)));
  }

  notExists(...extra: unknown[]): Condition {
    refuseExtra('notExists', extra, 'It takes none; for the opposite, use exists()');
    return toCondition(existenceNode('attribute_not_exists', pathOf(this)));
  }

  hasType(type: unknown, ...extra: unknown[]): Condition {
    refuseExtra('hasType', extra, TEST_EACH);
    return toCondition(comparisonNode(this[OPERAND], 'attribute_type', toOperand(type, this[OPERAND], 'S')));
  }

  eq(...inputs: unknown[]): Condition {
    return compare(this, '=', wholeValue(this, 'eq', inputs, USE_IN), USE_IN);
  }

  ne(...inputs: unknown[]): Condition {
    return compare(this, '<>', wholeValue(this, 'ne', inputs, USE_NOT_IN), USE_NOT_IN);
  }

  lt(bound: unknown, ...extra: unknown[]): Condition {
    refuseExtra('lt', extra, PASS_ONE);
    return compare(this, '<', bound);
  }

  le(bound: unknown, ...extra: unknown[]): Condition {
    refuseExtra('le', extra, PASS_ONE);
    return compare(this, '<=', bound);
  }

  gt(bound: unknown, ...extra: unknown[]): Condition {
    refuseExtra('gt', extra, PASS_ONE);
    return compare(this, '>', bound);
  }

  ge(bound: unknown, ...extra: unknown[]): Condition {
    refuseExtra('ge', extra, PASS_ONE);
    return compare(this, '>=', bound);
  }

  beginsWith(prefix: unknown, ...extra: unknown[]): Condition {
    refuseExtra('beginsWith', extra, TEST_EACH);
    return compare(this, 'begins_with', prefix, TEST_EACH);
  }

  between(low: unknown, high: unknown, ...extra: unknown[]): Condition {
    refuseExtra('between', extra, 'Pass two bounds, which are both included');
    return toCondition(betweenNode(this[OPERAND], alike(this, low), alike(this, high)));
  }

  in(...inputs: unknown[]): Condition {
    return toCondition(inNode(this[OPERAND], members(inputs), (input) => alike(this, input)));
  }

  contains(part: unknown, ...extra: unknown[]): Condition {
    refuseExtra('contains', extra, TEST_EACH);
    const whole = this[OPERAND];
    return toCondition(
      comparisonNode(whole, 'contains', toOperand(part, whole, typeOfParts(whole.type), TEST_EACH)),
    );
  }

  size(...extra: unknown[]): OperandHandle {
    refuseExtra('size', extra, 'It takes none; compare its result, as in size().eq(3)');
    return new OperandHandle(sizeNode(this[OPERAND]));
  }

  ifNotExists(...inputs: unknown[]): OperandHandle {
    return new OperandHandle(fallback(this, wholeValue(this, 'ifNotExists', inputs, PASS_ONE)));
  }

  plus(addend: unknown, ...extra: unknown[]): OperandHandle {
    refuseExtra('plus', extra, PASS_ONE);
    return new OperandHandle(sumNode(this[OPERAND], '+', alike(this, addend)));
  }

  minus(subtrahend: unknown, ...extra: unknown[]): OperandHandle {
    refuseExtra('minus', extra, PASS_ONE);
    return new OperandHandle(sumNode(this[OPERAND], '-', alike(this, subtrahend)));
  }

  listAppend(...inputs: unknown[]): OperandHandle {
    const tail = isOneOperand(inputs) ? inputs[0] : concatenated(inputs);
    return new OperandHandle(joinNode(this[OPERAND], alike(this, tail)));
  }

  set(...inputs: unknown[]): Action {
    const target = pathOf(this);
    const input = target.type === 'NULL' && !inputs.length ? null : wholeValue(this, 'set', inputs, PASS_ONE);
    const mayHoldSet = target.type === undefined || isSetType(target.type);
    if (mayHoldSet && isEmptySet(input)) return toAction(removeAction(target));
    return toAction(setAction(target, alike(this, input)));
  }

  setIfNotExists(...inputs: unknown[]): Action {
    const input = wholeValue(this, 'setIfNotExists', inputs, PASS_ONE);
    return toAction(setAction(pathOf(this), fallback(this, input)));
  }

  remove(...extra: unknown[]): Action {
    refuseExtra('remove', extra, insteadOfRemove(this[OPERAND].type));
    return toAction(removeAction(pathOf(this)));
  }

  add(amount: unknown, ...extra: unknown[]): Action {
    refuseExtra('add', extra, 'Pass one amount; to add members to a set, use append()');
    return toAction(adjustAction('ADD', pathOf(this), alike(this, amount)));
  }

  append(...inputs: unknown[]): Action {
    if (this[OPERAND].type !== 'L') return changeMembers(this, 'append', inputs);
    if (!inputs.length) return noAction();
    return toAction(setAction(pathOf(this), joinNode(fallback(this, []), alike(this, inputs))));
  }

  prepend(...inputs: unknown[]): Action {
    if (!inputs.length) return noAction();
    const joined = joinNode(toOperand(inputs, this[OPERAND], 'L'), fallback(this, []));
    return toAction(setAction(pathOf(this), joined));
  }

  delete(...inputs: unknown[]): Action {
    return changeMembers(this, 'delete', inputs);
  }

  setAll(object: unknown, ...rest: unknown[]): Action[] {
    return setEach(object, pathOf(this).segments, setAllOptions(rest));
  }

  toString(): string {
    return print(this[OPERAND]);
  }
}

const pathOf = (handle: OperandHandle): PathNode => requirePath(handle[OPERAND]);

/** Makes a node of an argument, which must have the operand's own type. */
const alike = (handle: OperandHandle, input: unknown, forSeveral?: string): OperandNode =>
  toOperand(input, handle[OPERAND], handle[OPERAND].type, forSeveral);

const compare = (
  handle: OperandHandle,
  kind: ComparisonNode['kind'],
  input: unknown,
  forSeveral?: string,
): Condition => toCondition(comparisonNode(handle[OPERAND], kind, alike(handle, input, forSeveral)));

const fallback = (handle: OperandHandle, input: unknown): OperandNode =>
  fallbackNode(pathOf(handle), alike(handle, input));

/** The `x` of `eq(x)` or `set(x)`, which for a set may be spread over the arguments. */
function wholeValue(
  handle: OperandHandle,
  call: string,
  inputs: readonly unknown[],
  remedy: string,
): unknown {
  if (isSetType(handle[OPERAND].type)) return isOneOperand(inputs) ? inputs[0] : new Set(members(inputs));
  if (inputs.length > 1) refuseExtra(call, inputs.slice(1), remedy);
  return inputs[0];
}

/** Flattens arguments as `Array.concat` does. That is slow, so it is called only if one of them is an array. */
const concatenated = (inputs: readonly unknown[]): readonly unknown[] =>
  inputs.some(Array.isArray) ? ([] as unknown[]).concat(...inputs) : inputs;

/** The type of the argument of `contains`. A list's elements may be of any type. */
function typeOfParts(type: AttributeType | undefined): AttributeType | undefined {
  if (isSetType(type)) return MEMBER_TYPES[type];
  return type === 'L' ? undefined : type;
}

function insteadOfRemove(type: AttributeType | undefined): string {
  if (isSetType(type)) return 'It erases the whole set; to take members out, use delete(member)';
  if (type === 'L') return DROP_AN_ELEMENT;
  return type === 'M' ? "It erases the whole map; for one entry, write remove(['map', key])" : PASS_NONE;
}

function changeMembers(handle: OperandHandle, call: 'append' | 'delete', inputs: readonly unknown[]): Action {
  const target = pathOf(handle);
  if (!isSetType(target.type)) {
    misuse(
      `use ${call}() on ${about(target)}, which is not declared as a set`,
      target.type === 'L'
        ? `${DROP_AN_ELEMENT}, or set the filtered list`
        : 'Use SS, NS or BS for a set, and L for a list',
      target,
    );
  }
  const input = wholeValue(handle, call, inputs, PASS_ONE);
  if (isEmptySet(input)) return noAction();
  return toAction(adjustAction(call === 'append' ? 'ADD' : 'DELETE', target, alike(handle, input)));
}
