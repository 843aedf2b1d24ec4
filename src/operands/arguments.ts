// Turns the arguments of fluent calls into operand nodes.
import { OPERAND } from '../model/brands.js';
import { fail } from '../model/fail.js';
import { about, misuse } from '../model/grammar/rules.js';
import { describe, isObject, isSet } from '../model/javascript.js';
import type { OperandNode, PathNode, ValueNode } from '../model/nodes.js';
import { pathNode } from '../model/path.js';
import { subjectOf } from '../model/tree.js';
import { type AttributeType, TYPE_NAMES } from '../model/types.js';
import { capture } from '../model/values/capture.js';
import { equal } from '../model/values/compare.js';

/** The node of an operand, or `undefined` for anything else. */
export const operandNode = (input: unknown): OperandNode | undefined =>
  isObject(input) ? (input as { [OPERAND]?: OperandNode })[OPERAND] : undefined;

export function requirePath(node: OperandNode): PathNode {
  if (node.kind !== 'path') {
    misuse(
      `use the result of ${node.kind} where the path of ${about(node)} is needed`,
      'Use the attribute itself',
      node,
    );
  }
  return node;
}

/** Takes a path or a path operand. */
export const toPathNode = (input: unknown): PathNode => requirePath(operandNode(input) ?? pathNode(input));

export function projectionNodes(paths: unknown): PathNode[] {
  if (!Array.isArray(paths)) {
    fail(
      'invalid-path',
      `use ${describe(paths)} as a projection`,
      "Pass an array of paths, such as ['id', 'name']",
    );
  }
  // To DynamoDB no projection means every attribute, the opposite of an empty allow-list.
  if (!paths.length) {
    fail(
      'empty-expression',
      'use an empty projection',
      'Name a path, or leave the projection out to read everything',
    );
  }
  return Array.from(paths, toPathNode);
}

/**
 * A value or an operand that goes with `subject`. It must be of type `wanted`, where that is known. `forSeveral` is the
 * advice for a caller who passed an array or a Set in place of one value.
 */
export function toOperand(
  input: unknown,
  subject: OperandNode,
  wanted: AttributeType | undefined,
  forSeveral?: string,
): OperandNode {
  const node = operandNode(input) ?? shared(input, capture(input, subjectOf(subject)));
  if (wanted && node.type && node.type !== wanted) {
    fail(
      node.kind === 'value' ? 'invalid-value' : 'invalid-operand',
      `use ${TYPE_NAMES[node.type]} for ${about(subject)}, where ${TYPE_NAMES[wanted]} is needed`,
      ((Array.isArray(input) || isSet(input)) && forSeveral) || remedyForType(input, node.type, wanted),
      subjectOf(subject),
    );
  }
  return node;
}

const LARGE_BYTES = 4096;
const largeCopies = new WeakMap<object, WeakRef<ValueNode>>();

/**
 * A node takes many times the memory of its value. So 100 actions that set one long list share a copy, unless the list has
 * changed in between. They would otherwise fill the heap before the request is refused for its size.
 */
function shared(input: unknown, copy: ValueNode): ValueNode {
  if (copy.size < LARGE_BYTES || !isObject(input)) return copy;
  const earlier = largeCopies.get(input)?.deref();
  if (earlier && equal(earlier, copy)) return earlier;
  largeCopies.set(input, new WeakRef(copy));
  return copy;
}

function remedyForType(input: unknown, given: AttributeType, wanted: AttributeType): string {
  if (given === 'NULL') {
    return 'To take the attribute away use remove(), to test for its absence notExists(), and to store or compare null NULL(path)';
  }
  // In JavaScript, `N('views') + 1` is the text 'views1'.
  if (wanted === 'N' && typeof input === 'string' && Number.isNaN(Number(input))) {
    return 'Pass a number; to count in an update, use plus(1) or add(1), and not +';
  }
  return `Pass ${TYPE_NAMES[wanted]}, or use ${given}(path) for an attribute of that type`;
}

/** Members come one by one, or as one array or Set. */
export function members(inputs: readonly unknown[]): readonly unknown[] {
  const [first] = inputs;
  if (inputs.length !== 1) return inputs;
  if (Array.isArray(first)) return first;
  return isSet(first) ? [...first] : inputs;
}

export const isOneOperand = (inputs: readonly unknown[]): boolean =>
  inputs.length === 1 && operandNode(inputs[0]) !== undefined;
