import { adjustAction, removeAction, setAction } from '../model/grammar/actions.js';
import { checkedSumNode } from '../model/grammar/functions.js';
import type { ActionNode, OperandNode } from '../model/nodes.js';
import { readOperand, readPath, readValue, type Source } from './operands.js';
import { syntaxError } from './tokens.js';

const CLAUSES = ['SET', 'REMOVE', 'ADD', 'DELETE'] as const;

export function readUpdate(source: Source): ActionNode[] {
  const { tokens } = source;
  const actions: ActionNode[] = [];
  do {
    const token = tokens.peek();
    const clause =
      tokens.accept(...CLAUSES) ??
      tokens.unexpected(`${actions.length ? 'a comma or ' : ''}one of ${CLAUSES.join(' ')}`);
    if (actions.some(({ kind }) => kind === clause)) {
      syntaxError(token, `${clause} stands twice`, 'List its actions in one clause, separated by commas');
    }
    actions.push(...tokens.list(() => readAction(source, clause)));
  } while (tokens.peek().kind !== 'end');
  return actions;
}

function readAction(source: Source, clause: ActionNode['kind']): ActionNode {
  const target = readPath(source);
  if (clause === 'REMOVE') return removeAction(target);
  if (clause !== 'SET') return adjustAction(clause, target, readValue(source));
  source.tokens.expect('=');
  return setAction(target, readResult(source));
}

function readResult(source: Source): OperandNode {
  const { tokens } = source;
  if (tokens.peek().text === '(' && !['+', '-'].includes(tokens.afterGroup().text)) {
    return tokens.enclosed(() => readResult(source));
  }
  const left = readOperand(source);
  const operator = tokens.accept('+', '-');
  if (!operator) return left;
  const sum = checkedSumNode(left, operator, readOperand(source));
  if (['+', '-'].includes(tokens.peek().text)) {
    syntaxError(tokens.peek(), 'an action takes one + or -', 'Work out the rest beforehand');
  }
  return sum;
}
