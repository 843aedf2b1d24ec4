// Turns the arguments of fluent calls into operand nodes.
import { capture, tagOf } from '../model/capture.js';
import { fail } from '../model/fail.js';
import { misuse } from '../model/grammar.js';
import { type AttributeType, type OperandNode, type PathNode, subjectOf } from '../model/nodes.js';
import { type Path, pathNode } from '../model/path.js';
import { isSet } from '../model/value.js';
import { OPERAND } from './brands.js';

export const operandNode = (input: unknown): OperandNode | undefined =>
  typeof input === 'object' ? (input as { [OPERAND]?: OperandNode } | null)?.[OPERAND] : undefined;

/** Takes a path or a path operand. */
export const toPathNode = (input: unknown): PathNode => {
  const node = operandNode(input) ?? pathNode(input as Path);
  return node.kind === 'path' ? node : misuse(`${node.kind} here`, 'Pass a path', node);
};

/** A value or an operand, which must be of `type` where that is known. */
export const argument = (
  subject: OperandNode,
  input: unknown,
  type: AttributeType | false | undefined = subject.type,
): OperandNode => {
  const node = operandNode(input) ?? capture(input, subjectOf(subject));
  if (type && node.type && node.type !== type) {
    fail(
      node.kind === 'value' ? 'invalid-value' : 'invalid-operand',
      `use type ${node.type}`,
      `Pass type ${type}`,
      subjectOf(subject),
    );
  }
  return node;
};

/** Members come one by one, or as one array or Set. */
export const members = (inputs: readonly unknown[]): readonly unknown[] =>
  inputs.length === 1 && (Array.isArray(inputs[0]) || tagOf(inputs[0]) === 'Set')
    ? [...(inputs[0] as unknown[])]
    : inputs;

/** The `x` of `eq(x)` or `set(x)`, which for a set may be spread over the arguments. */
export const single = (subject: OperandNode, inputs: readonly unknown[]): unknown =>
  isSet(subject) && !(inputs.length === 1 && operandNode(inputs[0])) ? new Set(members(inputs)) : inputs[0];
