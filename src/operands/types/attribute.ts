// The operand of an attribute of any type. operands.ts explains T, V and P, and has the doc comments of the methods
// that are declared again here.

import type { Path } from '../../model/path.js';
import type { Numeric } from '../../model/values/decimal.js';
import type { Action, Condition } from './expressions.js';
import type { InCall, Inferring } from './generic.js';
import type {
  Assignment,
  ComparableTo,
  DefaultFor,
  ElementOf,
  Equality,
  Fallback,
  Membership,
  MembersOf,
  Ordering,
  Presence,
  Sized,
  ValueFor,
} from './operands.js';
import type { Value } from './values.js';

type Ordered<V> = V extends string ? string : Extract<V, Numeric | Uint8Array>;
type PartOf<V> = V extends string
  ? string
  : V extends Uint8Array
    ? Uint8Array
    : V extends ReadonlySet<infer Member>
      ? Member
      : ElementOf<V>;

/**
 * An untyped attribute also takes an argument whose type `Given` tells the compiler nothing: `unknown`, or a generic one
 * such as `T[K]`. Its value is checked at run time, as every value is.
 */
type Unchecked<T, Given, Call> = unknown extends T
  ? Inferring<Given> | InCall<Call, IfUnknown<Given> | IfUndecided<Given>>
  : never;

type IfUnknown<Given> = unknown extends Given ? unknown : never;
type IfUndecided<Given, All = Given> = (Given extends All
  ? never
  : Given extends Date
    ? never
    : { type: Given })['type'];

/** What `attribute` returns: every condition, on a value of any type. */
export interface AttributeOperand<T = unknown, V = Value, P = Path>
  extends Presence<T, V, P>,
    Equality<T, V, P>,
    Membership<T, V, P>,
    Ordering<T, Ordered<V>, P>,
    Sized<T, P>,
    Assignment<T, V, P> {
  set<Given = never, Call extends string = 'direct'>(
    value: ValueFor<P, V, T> | Unchecked<T, Given, Call>,
  ): Action<T>;
  setIfNotExists<Given = never, Call extends string = 'direct'>(
    value: DefaultFor<P, V, T> | Unchecked<T, Given, Call>,
  ): Action<T>;
  ifNotExists<Given = never, Call extends string = 'direct'>(
    fallback: DefaultFor<P, V, T> | Unchecked<T, Given, Call>,
  ): Fallback<T, V>;
  eq<Given = never, Call extends string = 'direct'>(
    other: ComparableTo<P, V, T> | Unchecked<T, Given, Call>,
  ): Condition<T>;
  ne<Given = never, Call extends string = 'direct'>(
    other: ComparableTo<P, V, T> | Unchecked<T, Given, Call>,
  ): Condition<T>;
  lt<Given = never, Call extends string = 'direct'>(
    other: ComparableTo<P, Ordered<V>, T> | Unchecked<T, Given, Call>,
  ): Condition<T>;
  le<Given = never, Call extends string = 'direct'>(
    other: ComparableTo<P, Ordered<V>, T> | Unchecked<T, Given, Call>,
  ): Condition<T>;
  gt<Given = never, Call extends string = 'direct'>(
    other: ComparableTo<P, Ordered<V>, T> | Unchecked<T, Given, Call>,
  ): Condition<T>;
  ge<Given = never, Call extends string = 'direct'>(
    other: ComparableTo<P, Ordered<V>, T> | Unchecked<T, Given, Call>,
  ): Condition<T>;
  between<Low = never, High = never, Call extends string = 'direct'>(
    low: ComparableTo<P, Ordered<V>, T> | Unchecked<T, Low, Call>,
    high: ComparableTo<P, Ordered<V>, T> | Unchecked<T, High, Call>,
  ): Condition<T>;
  in<Given = never, Call extends string = 'direct'>(
    ...candidates:
      | MembersOf<P, ComparableTo<P, V, T>>
      | [V | readonly V[]]
      | (ComparableTo<P, V, T> | Unchecked<T, Given, Call>)[]
  ): Condition<T>;
  /**
   * Holds when the attribute is a string or a binary that starts with the prefix.
   * @example attribute('sk').beginsWith('order#') // begins_with(#0, :0)
   */
  beginsWith<Given = never, Call extends string = 'direct'>(
    prefix: ComparableTo<P, PartOf<Extract<V, string | Uint8Array>>, T> | Unchecked<T, Given, Call>,
  ): Condition<T>;
  /**
   * Holds for a substring, a run of bytes, a member of a set or an element of a list.
   * @example attribute('tags').contains('sale') // contains(#0, :0)
   */
  contains<Given = never, Call extends string = 'direct'>(
    part: ComparableTo<P, PartOf<V>, T> | Unchecked<T, Given, Call>,
  ): Condition<T>;
}
