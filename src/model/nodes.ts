// Every expression is a tree of these plain, immutable nodes. They are made in path.ts, values/ and grammar/.
import type { ItemPath } from './segments.js';
import type { AttributeType, SetType } from './types.js';
import type { NumberData } from './values/decimal.js';

export interface PathNode {
  readonly kind: 'path';
  /** What the caller said that the attribute holds, if they did. */
  readonly type: AttributeType | undefined;
  readonly segments: ItemPath;
  /** The bytes of its names. */
  readonly nameSize: number;
}

interface Value<Type> {
  readonly kind: 'value';
  readonly type: Type;
  /** The bytes that DynamoDB counts for it. */
  readonly size: number;
  /** How many lists and maps deep it goes. */
  readonly depth: number;
}

interface Scalar<Type, Content> extends Value<Type> {
  readonly value: Content;
}

export type StringNode = Scalar<'S', string>;
export type NumberNode = Scalar<'N', NumberData>;
export type BinaryNode = Scalar<'B', Uint8Array>;

export interface SetNode extends Value<SetType> {
  readonly members: readonly ValueNode[];
}

export interface ListNode extends Value<'L'> {
  readonly elements: readonly ValueNode[];
}

export interface MapNode extends Value<'M'> {
  readonly entries: ReadonlyMap<string, ValueNode>;
}

/** A checked copy of a value. The caller has no reference to any part of it. */
export type ValueNode =
  | StringNode
  | NumberNode
  | BinaryNode
  | Scalar<'BOOL', boolean>
  | Scalar<'NULL', null>
  | SetNode
  | ListNode
  | MapNode;

interface Compound<Kind> {
  /** The operator or function, as DynamoDB spells it. */
  readonly kind: Kind;
  /**
   * The number of operators in it, including its own. The limit on that number also keeps a tree from overflowing the
   * stack.
   */
  readonly operators: number;
}

interface Pair<Kind, Side> extends Compound<Kind> {
  readonly left: Side;
  readonly right: Side;
}

export interface SizeNode extends Compound<'size'> {
  readonly type: 'N';
  readonly subject: OperandNode;
}

export interface FallbackNode extends Compound<'if_not_exists'> {
  readonly type: AttributeType | undefined;
  readonly path: PathNode;
  readonly fallback: OperandNode;
}

export interface SumNode extends Pair<'+' | '-', OperandNode> {
  readonly type: 'N';
}

export interface JoinNode extends Pair<'list_append', OperandNode> {
  readonly type: 'L';
}

export type FunctionNode = SizeNode | FallbackNode | SumNode | JoinNode;
export type OperandNode = PathNode | ValueNode | FunctionNode;

export type ComparisonNode = Pair<
  '=' | '<>' | '<' | '<=' | '>' | '>=' | 'begins_with' | 'contains' | 'attribute_type',
  OperandNode
>;

export interface BetweenNode extends Compound<'BETWEEN'> {
  readonly subject: OperandNode;
  readonly low: OperandNode;
  readonly high: OperandNode;
}

export interface InNode extends Compound<'IN'> {
  readonly subject: OperandNode;
  readonly candidates: readonly OperandNode[];
}

export interface ExistenceNode extends Compound<'attribute_exists' | 'attribute_not_exists'> {
  readonly path: PathNode;
}

/** A condition that holds no other condition. */
export type TermNode = ComparisonNode | BetweenNode | InNode | ExistenceNode;

export interface JunctionNode extends Pair<'AND' | 'OR', ConditionNode> {}

export interface WrapperNode extends Compound<'NOT' | 'parentheses'> {
  readonly condition: ConditionNode;
}

export type ConditionNode = TermNode | JunctionNode | WrapperNode;

interface Action<Kind, Source> {
  readonly kind: Kind;
  readonly target: PathNode;
  readonly source: Source;
}

export type ActionNode =
  Action<'SET', OperandNode> | Action<'ADD' | 'DELETE', ValueNode> | Action<'REMOVE', undefined>;

export type Node = OperandNode | ConditionNode | ActionNode;
