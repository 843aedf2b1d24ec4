import type { Path } from '../../model/path.js';
import type { Segments } from '../../model/segments.js';
import type { AttributeType } from '../../model/types.js';
import type { Numeric } from '../../model/values/decimal.js';
import type { AttributeOperand } from './attribute.js';
import type { Action, ActionList, Computed, Condition, Operand, PathOperand } from './expressions.js';
import type { InCall } from './generic.js';
import type {
  BinaryOperand,
  BooleanOperand,
  DefaultFor,
  Fallback,
  ListFallback,
  ListOperand,
  MapOperand,
  NullOperand,
  NumberFallback,
  NumberOperand,
  SetOperand,
  StringOperand,
} from './operands.js';
import type { Patch, PatchFor, PatchIf, SetAllOptions } from './patches.js';
import type { At, CheckedPath, Removable } from './paths.js';
import type { Narrow, OrZero, SetOf, Storable, TypeOf, Unmarshalled, Value } from './values.js';

type MemberOf<V> = V extends SetOf<infer Member> ? Member : never;
type StorableOrValue<V> = unknown extends V ? Value : Storable<V>;

/** The part of a field that is of type `K`. It is read as a property, so that a generic `T` gives its constraint's. */
type FieldOfType<T, P, K extends AttributeType> = (T extends unknown
  ? { type: Narrow<At<T, P>, K> }
  : never)['type'];
type StoredField<T, P> = (T extends unknown ? { type: StorableOrValue<At<T, P>> } : never)['type'];

interface OperandOfType<T, V, P> {
  S: StringOperand<T, V, P>;
  N: NumberOperand<T, V, P>;
  B: BinaryOperand<T, V, P>;
  BOOL: BooleanOperand<T, V, P>;
  NULL: NullOperand<T, P>;
  SS: SetOperand<T, MemberOf<V>, P>;
  NS: SetOperand<T, MemberOf<V>, P>;
  BS: SetOperand<T, MemberOf<V>, P>;
  L: ListOperand<T, Readonly<V>, P>;
  M: MapOperand<T, V, P>;
}

/** `S`, `N` and the like for items of type `T`: they take only paths that lead to a field of type `K`. */
export interface OperandFactory<T, K extends AttributeType> {
  // biome-ignore lint/style/useShorthandFunctionType: an interface keeps its name in users' declaration files
  <const P extends Path>(path: CheckedPath<T, P, K>): OperandOfType<T, FieldOfType<T, P, K>, P>[K];
}

/** A path operand as an argument, which hands its path `P` on. */
type OperandAt<T, P, K = AttributeType> = Operand<T, K, unknown, 'path'> & { readonly '~path': P };
/** An untyped operand's path is any path, so its field may hold anything. */
type FieldAt<T, P> = string extends P ? unknown : At<T, P>;
type ListAt<T, P> = Readonly<Narrow<FieldAt<T, P>, 'L'>>;
type ElementIn<V> = V extends readonly (infer Element)[] ? Element : never;
type ElementAt<T, P> = ElementIn<ListAt<T, P>>;
type Addend<T> = Numeric | Operand<T, 'N', unknown, 'path' | 'fallback'>;

type TypedFallback<T, V, F> =
  F extends Operand<never, infer K, unknown, unknown>
    ? FallbackOfType<T, V, K>
    : FallbackOfType<T, V, TypeOf<F>>;
type FallbackOfType<T, V, K> = [K] extends ['N']
  ? NumberFallback<T, Narrow<V, 'N'>>
  : [K] extends ['L']
    ? ListFallback<T, Readonly<Narrow<V, 'L'>>>
    : Fallback<T, unknown extends V ? Narrow<V, K & AttributeType> : StorableOrValue<V>>;

/** The free functions that take a path, for items of type `T`. */
interface Signatures<T> {
  /** An attribute of any type. Its values are checked against its field. */
  attribute<const P extends Path>(path: CheckedPath<T, P>): AttributeOperand<T, StoredField<T, P>, P>;
  /** Holds when the attribute exists, even as NULL. */
  attribute_exists<const P extends Path>(path: CheckedPath<T, P> | PathOperand<T>): Condition<T>;
  /** Holds when the attribute is missing. On a key attribute, that means the item is new. */
  attribute_not_exists<const P extends Path>(path: CheckedPath<T, P> | PathOperand<T>): Condition<T>;
  /** Holds when the attribute exists and has the given type. */
  attribute_type<const P extends Path>(
    path: CheckedPath<T, P> | PathOperand<T>,
    type: AttributeType,
  ): Condition<T>;
  /** The attribute's value, or the fallback when it is missing. */
  if_not_exists<const P extends Path, F extends DefaultFor<P, OrZero<StorableOrValue<FieldAt<T, P>>>, T>>(
    path: CheckedPath<T, P> | OperandAt<T, P>,
    fallback: F,
  ): TypedFallback<T, FieldAt<T, P>, F>;
  /** An array's elements, followed by the list at `path`. */
  list_append<const P extends Path>(
    head: NoInfer<readonly ElementAt<T, P>[]>,
    path: (CheckedPath<T, P, 'L'> & string) | OperandAt<T, P, 'L'>,
  ): Computed<T, 'L', string extends P ? never : ListAt<T, P>>;
  /** The list at `path`, followed by an array's elements, one value, or another list. */
  list_append<const P extends Path>(
    path: (CheckedPath<T, P, 'L'> & string) | OperandAt<T, P, 'L'>,
    tail: NoInfer<ElementAt<T, P> | DefaultFor<P, readonly ElementAt<T, P>[], T>>,
  ): Computed<T, 'L', string extends P ? never : ListAt<T, P>>;
  /**
   * The list at a path in segments, followed by an array's elements. Before a string, segments would be taken for
   * values.
   */
  list_append<const P extends Segments>(
    path: CheckedPath<T, P, 'L'>,
    tail: NoInfer<readonly ElementAt<T, P>[]>,
  ): Computed<T, 'L', ListAt<T, P>>;
  /** The result of `ifNotExists`, followed by an array's elements, one value, or another list. */
  list_append<V>(
    list: ListFallback<T, V>,
    tail: NoInfer<ElementIn<V> | DefaultFor<unknown, readonly ElementIn<V>[], T>>,
  ): Computed<T, 'L', V>;
  /** The actions of a JSON Merge Patch, in which `null` removes an optional field. They are exact for `stored`. */
  mergePatch<Call extends string = 'direct', Item extends object | undefined = object>(
    patch: PatchFor<T, boolean, NoInfer<Call>>,
    stored?: Unmarshalled<Item, object | undefined>,
  ): ActionList<T>;
  /** The difference of two numbers, for when the left one is a value. */
  minus(left: Addend<T>, right: Addend<T>): Computed<T, 'N', never>;
  /** Removes an optional field, a map entry or a list element. */
  remove<const P extends Path>(
    path: NoInfer<string extends P ? unknown : Removable<T, P>> & (CheckedPath<T, P> | OperandAt<T, P>),
  ): Action<T>;
  /**
   * As `setAll` without options, but `null` may remove an optional field, or each may be set only where it is missing.
   */
  setAll<Removes extends boolean = false, Call extends string = 'direct'>(
    object: InCall<Call, PatchIf<T, NoInfer<Removes>>, Patch<T>>,
    options: SetAllOptions<Removes> | undefined,
  ): ActionList<T>;
  /** One SET for each own key, taken literally. Skips `undefined`. */
  setAll<_Removes extends boolean = false, _Call extends string = 'direct'>(object: Patch<T>): ActionList<T>;
}

/** One free function of `paths<T>()`. The marker gives it a name that a user's declaration file can refer to. */
export type PathFunction<T, Name extends keyof Signatures<T>> = Signatures<T>[Name] & {
  readonly '~name'?: Name;
};

type PathFunctions<T> = { readonly [Name in keyof Signatures<T>]: PathFunction<T, Name> };

/** What `paths<T>()` returns: every function that takes a path, checked against `T`. */
export interface Paths<T> extends PathFunctions<T> {
  /** A string field. */
  readonly S: OperandFactory<T, 'S'>;
  /** A `number`, `bigint` or `NumberValue` field. */
  readonly N: OperandFactory<T, 'N'>;
  /** A `Uint8Array` field. */
  readonly B: OperandFactory<T, 'B'>;
  /** A boolean field. */
  readonly BOOL: OperandFactory<T, 'BOOL'>;
  /** A field that may be `null`. */
  readonly NULL: OperandFactory<T, 'NULL'>;
  /** A set of strings. */
  readonly SS: OperandFactory<T, 'SS'>;
  /** A set of numbers. */
  readonly NS: OperandFactory<T, 'NS'>;
  /** A set of binaries. */
  readonly BS: OperandFactory<T, 'BS'>;
  /** An array or tuple field. */
  readonly L: OperandFactory<T, 'L'>;
  /** An object, record or `Map` field. */
  readonly M: OperandFactory<T, 'M'>;
}
