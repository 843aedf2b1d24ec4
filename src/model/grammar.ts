// The only makers of compound nodes. The fluent API and the parser both come through here,
// so every node obeys DynamoDB's grammar and none is deep enough to overflow the stack.
import { checkLimit, fail } from './fail.js';
import { MAX_DEPTH, MAX_IN_OPERANDS, MAX_OPERATORS } from './limits.js';
import {
  type ActionNode,
  type AttributeType,
  type ConditionNode,
  type FunctionNode,
  makeNode,
  type Node,
  type OperandNode,
  type PathNode,
  subjectOf,
  type TermNode,
} from './nodes.js';
import { pathText } from './segments.js';
import { compare, SCALAR_TYPES } from './value.js';

type Types = readonly (AttributeType | undefined)[];

const ALL_TYPES: Types = ['S', 'N', 'B', 'SS', 'NS', 'BS', 'L', 'M', 'BOOL', 'NULL'];

/** The types that an operator takes, where it does not take all. */
export const TAKES: { [Kind in Node['kind']]?: Types } = {
  '<': SCALAR_TYPES,
  '<=': SCALAR_TYPES,
  '>': SCALAR_TYPES,
  '>=': SCALAR_TYPES,
  BETWEEN: SCALAR_TYPES,
  '+': ['N'],
  '-': ['N'],
  list_append: ['L'],
  begins_with: ['S', 'B'],
  size: ['S', 'B', 'SS', 'NS', 'BS', 'L', 'M'],
  ADD: ['N', 'SS', 'NS', 'BS'],
  DELETE: ['SS', 'NS', 'BS'],
};

export function misuse(problem: string, remedy: string, subject: Node): never {
  fail('invalid-operand', `use ${problem}`, remedy, subjectOf(subject));
}

/** If `nested` is given, it is the one function that may stand among the arguments. */
export const compound = <Made = ConditionNode>(
  kind: Node['kind'],
  args: readonly Node[],
  operators = 1,
  nested?: FunctionNode['kind'],
  type?: AttributeType,
): Made => {
  const first = args[0] as Node;
  const types = TAKES[kind];
  const distinct = first.kind === 'path' && (nested === 'size' || kind === 'if_not_exists');
  let size = 0;
  let depth = 0;
  let nameSize = 0;
  for (const arg of args) {
    if (nested && arg.operators && arg.kind !== nested)
      misuse(`${arg.kind} in ${kind}`, 'Pass a path or a value', first);
    if (types && arg.type && !types.includes(arg.type))
      misuse(`${arg.type} in ${kind}`, `Pass ${types.join(', ')}`, first);
    // Every path has a name, so `nameSize` is 0 only at the first.
    if (distinct && nameSize && arg.kind === 'path' && pathText(arg.data) === pathText(first.data)) {
      misuse(`one path twice in ${kind}`, 'Pass another', first);
    }
    size += arg.size;
    depth = Math.max(depth, arg.depth);
    nameSize += arg.nameSize;
    operators += arg.operators;
  }
  checkLimit(operators, MAX_OPERATORS, 'operators');
  return makeNode(kind, args as Node['data'], type, size, depth, nameSize, operators);
};

export const termNode = (kind: TermNode['kind'], args: readonly OperandNode[]): TermNode => {
  const node = compound<TermNode>(kind, args, 1, 'size');
  if (node.kind === 'attribute_type' && !ALL_TYPES.includes(node.data[1].data as AttributeType)) {
    misuse('this type', `Pass ${ALL_TYPES.join(', ')}`, node);
  }
  if (
    node.kind === 'BETWEEN' &&
    node.data[1].kind === 'value' &&
    node.data[2].kind === 'value' &&
    !(compare(node.data[1], node.data[2]) <= 0)
  ) {
    misuse('these bounds', 'Pass one type, low to high', node);
  }
  return node;
};

/** One IN for every 100 candidates, joined by OR. The operator limit stops it before it has read a huge list. */
export const inNode = <Input>(
  subject: OperandNode,
  candidates: readonly Input[],
  toNode: (input: Input) => OperandNode,
): ConditionNode => {
  let joined: ConditionNode | undefined;
  for (let i = 0; i < candidates.length; i += MAX_IN_OPERANDS) {
    const term = termNode('IN', [subject, ...candidates.slice(i, i + MAX_IN_OPERANDS).map(toNode)]);
    joined = joined ? compound('OR', [joined, term]) : term;
  }
  return (
    joined ??
    fail('empty-expression', 'use IN with no value', 'Add one, or skip the request', subjectOf(subject))
  );
};

/** A function's result has the type of its arguments, but for `size`. */
export const functionNode = (kind: FunctionNode['kind'], args: readonly OperandNode[]): FunctionNode =>
  kind === 'size'
    ? compound(kind, args, 1, kind, 'N')
    : compound(kind, args, 1, 'if_not_exists', TAKES[kind]?.[0] ?? args[0]?.type ?? args[1]?.type);

export const actionNode = (kind: ActionNode['kind'], target: PathNode, source?: OperandNode): ActionNode => {
  if (source && (kind === 'SET' ? source.kind === 'size' : source.kind !== 'value')) {
    misuse(`${source.kind} in ${kind}`, 'Pass a value', target);
  }
  checkLimit(target.data.length + (source ?? target).depth, MAX_DEPTH, 'levels', target.data);
  return compound(kind, source ? [target, source] : [target], 0);
};
