import type { ConditionNode, Node, PathNode, ValueNode } from './nodes.js';
import { pathText } from './segments.js';
import { valueText } from './values/compare.js';

/** How paths and values are spelt: as placeholders in a request, or in place in a log. */
export interface Spelling {
  path(node: PathNode): string;
  value(node: ValueNode): string;
}

const IN_PLACE: Spelling = { path: (node) => pathText(node.segments), value: (node) => valueText(node) };

/** An action comes without its keyword, which belongs to its clause. */
export function print(node: Node, spelling: Spelling = IN_PLACE): string {
  switch (node.kind) {
    case 'path':
      return spelling.path(node);
    case 'value':
      return spelling.value(node);
    case 'SET':
      return `${spelling.path(node.target)} = ${print(node.source, spelling)}`;
    case 'ADD':
    case 'DELETE':
      return `${spelling.path(node.target)} ${spelling.value(node.source)}`;
    case 'REMOVE':
      return spelling.path(node.target);
    case 'AND':
      return `${enclosingOr(node.left, spelling)} AND ${enclosingOr(node.right, spelling)}`;
    case 'OR':
      return `${print(node.left, spelling)} OR ${enclosingOr(node.right, spelling)}`;
    case 'NOT':
      return isTermOrGroup(node.condition)
        ? `NOT ${print(node.condition, spelling)}`
        : `NOT (${print(node.condition, spelling)})`;
    case 'parentheses':
      return `(${print(node.condition, spelling)})`;
    case 'BETWEEN':
      return `${print(node.subject, spelling)} BETWEEN ${print(node.low, spelling)} AND ${print(node.high, spelling)}`;
    case 'IN':
      return `${print(node.subject, spelling)} IN (${node.candidates.map((each) => print(each, spelling)).join(', ')})`;
    case 'attribute_exists':
    case 'attribute_not_exists':
      return `${node.kind}(${spelling.path(node.path)})`;
    case 'size':
      return `size(${print(node.subject, spelling)})`;
    case 'if_not_exists':
      // No space after this comma, as in Java's builder.
      return `if_not_exists(${spelling.path(node.path)},${print(node.fallback, spelling)})`;
    case 'attribute_type':
    case 'begins_with':
    case 'contains':
    case 'list_append':
      return `${node.kind}(${print(node.left, spelling)}, ${print(node.right, spelling)})`;
    default:
      return `${print(node.left, spelling)} ${node.kind} ${print(node.right, spelling)}`;
  }
}

/** OR binds least tightly, so inside another junction it needs parentheses. */
function enclosingOr(node: ConditionNode, spelling: Spelling): string {
  return node.kind === 'OR' ? `(${print(node, spelling)})` : print(node, spelling);
}

const isTermOrGroup = ({ kind }: ConditionNode): boolean => kind !== 'AND' && kind !== 'OR' && kind !== 'NOT';
