// DynamoDB allows one sum or one `list_append` in an action. These functions combine two steps into one, or return
// `undefined` if they cannot.
import { joinNode, sumNode } from '../model/grammar/functions.js';
import type { NumberNode, OperandNode } from '../model/nodes.js';
import { calculate } from '../model/values/arithmetic.js';
import { listNode, numberNode } from '../model/values/make.js';

type Sign = '+' | '-';
type Term = readonly [Sign, OperandNode];

function terms(sign: Sign, node: OperandNode): Term[] {
  if (node.kind !== '+' && node.kind !== '-') return [[sign, node]];
  return [
    [sign, node.left],
    [node.kind === sign ? '+' : '-', node.right],
  ];
}

export function simplifySum(left: OperandNode, operator: Sign, right: OperandNode): OperandNode | undefined {
  const all = [...terms('+', left), ...terms(operator, right)];
  if (all.some(([, node]) => node.type && node.type !== 'N')) return undefined;
  const [stored, ...moreStored] = all.filter(([, node]) => node.kind !== 'value');
  if (stored && all.length === 2) return sumNode(left, operator, right);
  let constant: NumberNode | undefined = numberNode(0, 1);
  for (const [sign, node] of all) {
    if (node.kind === 'value' && node.type === 'N') constant &&= calculate(constant, sign, node);
  }
  if (!constant || moreStored.length) return undefined;
  if (!stored) return constant;
  const [sign, operand] = stored;
  return sign === '+' ? sumNode(operand, '+', constant) : sumNode(constant, '-', operand);
}

export function simplifyJoin(left: OperandNode, right: OperandNode): OperandNode | undefined {
  const parts: OperandNode[] = [];
  for (const part of [left, right].flatMap((node) =>
    node.kind === 'list_append' ? [node.left, node.right] : [node],
  )) {
    const last = parts.at(-1);
    if (part.type && part.type !== 'L') return undefined;
    if (last?.kind === 'value' && last.type === 'L' && part.kind === 'value' && part.type === 'L') {
      parts.splice(-1, 1, listNode([...last.elements, ...part.elements]));
    } else parts.push(part);
  }
  const [first, second, third] = parts;
  if (third) return undefined;
  return first && second ? joinNode(first, second) : first;
}
