import type { NumberData } from './decimal.js';
import type { Segments } from './segments.js';

/** The name of a DynamoDB type. */
export type AttributeType = 'S' | 'N' | 'B' | 'BOOL' | 'NULL' | 'SS' | 'NS' | 'BS' | 'L' | 'M';
type SetType = 'SS' | 'NS' | 'BS';
type Comparator = '=' | '<>' | '<' | '<=' | '>' | '>=';

/** All nodes have this one shape, and know their own totals, so that limits are checked without a walk. */
interface Shape<Kind, Data, Type = AttributeType | undefined> {
  /** `path`, `value`, or the operator, function or clause as DynamoDB spells it. */
  readonly kind: Kind;
  /** A path's segments, a value's content, or the arguments of anything else. */
  readonly data: Data;
  /** The type of an operand, where it is known. */
  readonly type: Type;
  /** The bytes that DynamoDB counts for its values. */
  readonly size: number;
  /** How many lists and maps deep its values go. */
  readonly depth: number;
  /** The bytes of its names. */
  readonly nameSize: number;
  readonly operators: number;
}

export type PathNode = Shape<'path', Segments>;

export type NumberNode = Shape<'value', NumberData, 'N'>;
export type SetNode = Shape<'value', readonly ValueNode[], SetType>;
export type ListNode = Shape<'value', readonly ValueNode[], 'L'>;
export type MapNode = Shape<'value', ReadonlyMap<string, ValueNode>, 'M'>;

/** A checked value that nobody outside holds a reference into. */
export type ValueNode =
  | Shape<'value', string, 'S'>
  | Shape<'value', Uint8Array, 'B'>
  | Shape<'value', boolean, 'BOOL'>
  | Shape<'value', null, 'NULL'>
  | NumberNode
  | SetNode
  | ListNode
  | MapNode;

export type FunctionNode =
  | Shape<'size', readonly [OperandNode]>
  | Shape<'if_not_exists', readonly [PathNode, OperandNode]>
  | Shape<'+' | '-' | 'list_append', readonly [OperandNode, OperandNode]>;

export type OperandNode = PathNode | ValueNode | FunctionNode;

/** A condition that holds no other condition. */
export type TermNode =
  | Shape<Comparator | 'begins_with' | 'contains' | 'attribute_type', readonly [OperandNode, OperandNode]>
  | Shape<'BETWEEN', readonly [OperandNode, OperandNode, OperandNode]>
  | Shape<'IN', readonly [OperandNode, ...OperandNode[]]>
  | Shape<'attribute_exists' | 'attribute_not_exists', readonly [PathNode]>;

export type ConditionNode =
  | TermNode
  | Shape<'AND' | 'OR', readonly [ConditionNode, ConditionNode]>
  | Shape<'NOT' | '()', readonly [ConditionNode]>;

export type ActionNode =
  | Shape<'SET', readonly [PathNode, OperandNode]>
  | Shape<'ADD' | 'DELETE', readonly [PathNode, ValueNode]>
  | Shape<'REMOVE', readonly [PathNode]>;

export type Node = OperandNode | ConditionNode | ActionNode;

export const makeNode = <Made>(
  kind: Node['kind'],
  data: Node['data'],
  type: AttributeType | undefined,
  size: number,
  depth = 0,
  nameSize = 0,
  operators = 0,
): Made => ({ kind, data, type, size, depth, nameSize, operators }) as Made;

/** Every path in a node, from left to right. */
export const pathsIn = (node: Node, found: Segments[] = []): Segments[] => {
  if (node.kind === 'path') found.push(node.data);
  else if (node.kind !== 'value') for (const arg of node.data) pathsIn(arg, found);
  return found;
};

/** The attribute that a node is about: its first path, or none. */
export const subjectOf = (node: Node): Segments =>
  node.kind === 'path' ? node.data : (pathsIn(node)[0] ?? []);
