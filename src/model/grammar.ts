// The only makers of compound nodes. The fluent API and the parser both come through here,
// so every node obeys DynamoDB's grammar and none is deep enough to overflow the stack.
import { fail } from './fail.js';
import { MAX_IN_OPERANDS, MAX_OPERATORS } from './limits.js';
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
import { checkDepth } from './path.js';
import { pathText } from './segments.js';
import { compare, SCALAR_TYPES } from './value.js';

type Types = readonly (AttributeType | undefined)[];

const ALL_TYPES: Types = ['S', 'N', 'B', 'SS', 'NS', 'BS', 'L', 'M', 'BOOL', 'NULL'];

/** The types that an operator takes, where it does not take all. */
const TAKES: { [Kind in Node['kind']]?: Types } = {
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

export function checkOperators(count: number): void {
  if (count > MAX_OPERATORS)
    fail('limit-exceeded', `use over ${MAX_OPERATORS} operators`, 'Split the request');
}

export function compound<Made = ConditionNode>(
  kind: Node['kind'],
  args: readonly Node[],
  operators = 1,
  type?: AttributeType,
): Made {
  let size = 0;
  let depth = 0;
  let nameSize = 0;
  for (const arg of args) {
    size += arg.size;
    depth = Math.max(depth, arg.depth);
    nameSize += arg.nameSize;
    operators += arg.operators;
  }
  checkOperators(operators);
  return makeNode(kind, args as Node['data'], type, size, depth, nameSize, operators);
}

/** `nested` is the one function that may stand among the arguments. `distinct` bars the first path from the rest. */
function checkOperands(
  kind: Node['kind'],
  args: readonly OperandNode[],
  nested?: string,
  distinct?: boolean,
): void {
  const first = args[0] as OperandNode;
  const types = TAKES[kind];
  args.forEach((arg, i) => {
    if (arg.operators && arg.kind !== nested)
      misuse(`${arg.kind} in ${kind}`, 'Pass a path or a value', first);
    if (types && arg.type && !types.includes(arg.type))
      misuse(`${arg.type} in ${kind}`, `Pass ${types.join(', ')}`, first);
    if (
      distinct &&
      i &&
      arg.kind === 'path' &&
      first.kind === 'path' &&
      pathText(arg.data) === pathText(first.data)
    ) {
      misuse(`one path twice in ${kind}`, 'Pass another', first);
    }
  });
}

export function termNode(kind: TermNode['kind'], args: readonly OperandNode[]): TermNode {
  checkOperands(kind, args, 'size', true);
  const [first, second, third] = args as [OperandNode, OperandNode, OperandNode];
  if (kind === 'attribute_type' && !ALL_TYPES.includes(second.data as AttributeType)) {
    misuse('this type', `Pass ${ALL_TYPES.join(', ')}`, first);
  }
  if (
    kind === 'BETWEEN' &&
    second.kind === 'value' &&
    third.kind === 'value' &&
    !(compare(second, third) <= 0)
  ) {
    misuse('these bounds', 'Pass one type, the lower first', first);
  }
  return compound(kind, args);
}

/** One IN for every 100 candidates, joined by OR. The operator limit stops it before it has read a huge list. */
export function inNode<Input>(
  subject: OperandNode,
  candidates: readonly Input[],
  toNode: (input: Input) => OperandNode,
): ConditionNode {
  let joined: ConditionNode | undefined;
  for (let i = 0; i < candidates.length; i += MAX_IN_OPERANDS) {
    const term = termNode('IN', [subject, ...candidates.slice(i, i + MAX_IN_OPERANDS).map(toNode)]);
    joined = joined ? compound('OR', [joined, term]) : term;
  }
  return joined ?? fail('empty-expression', 'use IN with no value', 'Skip the request', subjectOf(subject));
}

export function functionNode(kind: FunctionNode['kind'], args: readonly OperandNode[]): FunctionNode {
  const fallback = kind === 'if_not_exists';
  checkOperands(kind, args, kind === 'size' ? kind : 'if_not_exists', fallback);
  return compound(
    kind,
    args,
    1,
    fallback ? (args[0]?.type ?? args[1]?.type) : kind === 'list_append' ? 'L' : 'N',
  );
}

export function actionNode(kind: ActionNode['kind'], target: PathNode, source?: OperandNode): ActionNode {
  const args = source ? [target, source] : [target];
  if (source) {
    if (kind === 'SET' ? source.kind === 'size' : source.kind !== 'value') {
      misuse(`${source.kind} in ${kind}`, 'Pass a value', target);
    }
    if (kind !== 'SET') checkOperands(kind, args);
    checkDepth(target.data.length + source.depth, target.data);
  }
  return compound(kind, args, 0);
}
