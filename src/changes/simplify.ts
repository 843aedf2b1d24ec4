// DynamoDB allows one sum or one join for each action. These fit two steps into that, or give `undefined`.
import { listNode } from '../evaluate/values.js';
import { calculate } from '../model/arithmetic.js';
import { capture } from '../model/capture.js';
import { functionNode } from '../model/grammar.js';
import type { NumberNode, OperandNode } from '../model/nodes.js';

type Sign = '+' | '-';
type Term = readonly [Sign, OperandNode];

function terms(sign: Sign, node: OperandNode): Term[] {
  if (node.kind !== '+' && node.kind !== '-') return [[sign, node]];
  return [
    [sign, node.data[0]],
    [node.kind === sign ? '+' : '-', node.data[1]],
  ];
}

export function simplifySum(left: OperandNode, operator: Sign, right: OperandNode): OperandNode | undefined {
  const all = [...terms('+', left), ...terms(operator, right)];
  if (all.some(([, node]) => node.type && node.type !== 'N')) return undefined;
  const [stored, ...moreStored] = all.filter(([, node]) => node.kind !== 'value');
  if (stored && all.length === 2) return functionNode(operator, [left, right]);
  let constant = capture(0, []) as NumberNode | undefined;
  for (const [sign, node] of all)
    if (node.kind === 'value') constant &&= calculate(constant, sign, node as NumberNode);
  if (!constant || moreStored.length) return undefined;
  if (!stored) return constant;
  return stored[0] === '+'
    ? functionNode('+', [stored[1], constant])
    : functionNode('-', [constant, stored[1]]);
}

export function simplifyJoin(left: OperandNode, right: OperandNode): OperandNode | undefined {
  const parts: OperandNode[] = [];
  for (const part of [left, right].flatMap((node) => (node.kind === 'list_append' ? node.data : [node]))) {
    const last = parts.at(-1);
    if (part.type && part.type !== 'L') return undefined;
    if (last?.kind === 'value' && last.type === 'L' && part.kind === 'value' && part.type === 'L') {
      parts.splice(-1, 1, listNode([...last.data, ...part.data]));
    } else parts.push(part);
  }
  return parts.length === 1 ? parts[0] : parts.length === 2 ? functionNode('list_append', parts) : undefined;
}
