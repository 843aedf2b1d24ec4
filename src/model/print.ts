import type { Node, PathNode, ValueNode } from './nodes.js';
import { pathText } from './segments.js';
import { valueText } from './value.js';

/** How paths and values are spelt: as placeholders in a request, or in place in a log. */
export type Spelling = (leaf: PathNode | ValueNode) => string;

const inPlace: Spelling = (leaf) => (leaf.kind === 'path' ? pathText(leaf.data) : valueText(leaf));

/** An action comes without its keyword, which belongs to its clause. */
export const print = (node: Node, spell: Spelling = inPlace): string => {
  if (node.kind === 'path' || node.kind === 'value') return spell(node);
  const { kind, data } = node;
  const first = part(kind, data[0], kind === 'OR', spell);
  if (!data[1])
    return kind === 'REMOVE' || kind === '()' ? first : kind === 'NOT' ? `NOT ${first}` : `${kind}(${first})`;
  let rest = part(kind, data[1], false, spell);
  for (let i = 2; i < data.length; i++)
    rest += (kind === 'IN' ? ', ' : ' AND ') + print(data[i] as Node, spell);
  switch (kind) {
    case 'SET':
      return `${first} = ${rest}`;
    case 'ADD':
    case 'DELETE':
      return `${first} ${rest}`;
    case 'IN':
      return `${first} IN (${rest})`;
    case 'if_not_exists':
      // No space after this comma, as in Java's builder.
      return `${kind}(${first},${rest})`;
    case 'attribute_type':
    case 'begins_with':
    case 'contains':
    case 'list_append':
      return `${kind}(${first}, ${rest})`;
    default:
      return `${first} ${kind} ${rest}`;
  }
};

/** An argument, in parentheses where its parent needs them. */
const part = (parent: Node['kind'], node: Node, bare: boolean, spell: Spelling): string =>
  parent === '()' ||
  (node.kind === 'OR' && !bare) ||
  (parent === 'NOT' && (node.kind === 'AND' || node.kind === 'NOT'))
    ? `(${print(node, spell)})`
    : print(node, spell);
