// In every interface here, T is the item's type, V the attribute's type, and P its path.
// P takes no part in checking: it is there so that a compile error names the attribute.

import type { Path } from '../../model/path.js';
import type { AttributeType } from '../../model/types.js';
import type { Numeric } from '../../model/values/decimal.js';
import type { Accepted, Action, ActionList, Computed, Condition, Operand } from './expressions.js';
import type { Patch, PatchIf, SetAllOptions } from './patches.js';
import type { Removable } from './paths.js';
import type { MapValue, OrZero, TypeOf, Value } from './values.js';

/** An untyped operand claims nothing about its value, so it fits any field of its DynamoDB type. */
type Claimed<T, V> = unknown extends T ? never : V;
/** An attribute that may hold anything claims no DynamoDB type either. */
type ClaimedType<V> = AttributeType extends TypeOf<V> ? never : TypeOf<V>;
/** Untyped operands take values from anywhere; typed ones only from fields that fit. */
type Wanted<T, V> = unknown extends T ? unknown : V;

/** What attribute `P` can be compared with: a value of its type `V`, or an operand of the same DynamoDB type. */
export type ComparableTo<_P, V, T> = V | Operand<Accepted<T>, TypeOf<V>, unknown, 'path' | 'size'>;
/** What attribute `P` can be set to: a value of its type `V`, or an operand that yields one. */
export type ValueFor<_P, V, T> =
  V | Operand<Accepted<T>, TypeOf<V>, Wanted<T, V>, 'path' | 'fallback' | 'computed'>;
/** What can stand in for a missing `P`: a value of its type `V`, a path, or another `ifNotExists`. */
export type DefaultFor<_P, V, T> = V | Operand<Accepted<T>, TypeOf<V>, Wanted<T, V>, 'path' | 'fallback'>;
/** Members for attribute `P`: one by one, or as one array or `Set`. */
export type MembersOf<_P, Member> = Member[] | [readonly Member[] | ReadonlySet<Member>];

type Addend<T> = Numeric | Operand<Accepted<T>, 'N', unknown, 'path' | 'fallback'>;
export type ElementOf<V> = V extends readonly (infer Element)[]
  ? unknown extends Element
    ? Value
    : Exclude<Element, undefined>
  : never;
/** A tuple cannot grow. */
type NewElementOf<V> = V extends { length: infer Length }
  ? number extends Length
    ? ElementOf<V>
    : never
  : never;

/** The result of `ifNotExists`, which `set` and other functions of an update take. */
export interface Fallback<T, V> extends Operand<T, ClaimedType<V>, Claimed<T, V>, 'fallback'> {}

/** The result of `ifNotExists` on a number, which goes on with `plus` or `minus`. */
export interface NumberFallback<T, V> extends Fallback<T, V>, Arithmetic<T, V> {}

/** The result of `ifNotExists` on a list, which goes on with `listAppend`. */
export interface ListFallback<T, V> extends Fallback<T, V>, Concatenation<T, V> {}

export interface Presence<T, V, P> extends Operand<T, ClaimedType<V>, Claimed<T, V>, 'path'> {
  /** For the compiler only: the path, from which a projection takes its result type. */
  readonly '~path': P;
  /**
   * Holds when the attribute exists, even as NULL.
   * @example S('name').exists() // attribute_exists(#0)
   */
  exists(): Condition<T>;
  /**
   * Holds when the attribute is missing. On a key attribute, that means the item is new.
   * @example S('id').notExists() // attribute_not_exists(#0)
   */
  notExists(): Condition<T>;
  /**
   * Holds when the attribute exists and has the given type.
   * @example attribute('tags').hasType('SS') // attribute_type(#0, :0)
   */
  hasType(type: AttributeType): Condition<T>;
  /**
   * Removes the attribute, if it is there. On a typed path, the field must be one that an item may lack.
   * @example S('nickname').remove() // REMOVE #0
   */
  remove(this: Removable<T, P>): Action<T>;
}

export interface Equality<T, V, P> {
  /**
   * Holds when the two are equal. Never holds for a missing attribute.
   * @example S('status').eq('active') // #0 = :0
   */
  eq(other: ComparableTo<P, V, T>): Condition<T>;
  /**
   * Holds when the two differ, and when the attribute is missing.
   * @example S('status').ne('banned') // #0 <> :0
   */
  ne(other: ComparableTo<P, V, T>): Condition<T>;
}

export interface Membership<T, V, P> {
  /**
   * Holds when it equals one of the candidates. More than 100 become several INs joined by OR.
   * @example S('status').in('new', 'paid') // #0 IN (:0, :1)
   */
  in(...candidates: MembersOf<P, ComparableTo<P, V, T>> | [V | readonly V[]]): Condition<T>;
}

/** A bound need not be a value that the attribute can have, so `V` is here any string, number or binary. */
export interface Ordering<T, V, P> {
  /**
   * Less than. Strings order by their UTF-8 bytes.
   * @example N('age').lt(18) // #0 < :0
   */
  lt(other: ComparableTo<P, V, T>): Condition<T>;
  /**
   * Less than or equal.
   * @example N('age').le(18) // #0 <= :0
   */
  le(other: ComparableTo<P, V, T>): Condition<T>;
  /**
   * Greater than. Strings order by their UTF-8 bytes.
   * @example N('age').gt(18) // #0 > :0
   */
  gt(other: ComparableTo<P, V, T>): Condition<T>;
  /**
   * Greater than or equal.
   * @example N('age').ge(18) // #0 >= :0
   */
  ge(other: ComparableTo<P, V, T>): Condition<T>;
  /**
   * Holds from `low` to `high`, both included.
   * @example N('age').between(18, 65) // #0 BETWEEN :0 AND :1
   */
  between(low: ComparableTo<P, V, T>, high: ComparableTo<P, V, T>): Condition<T>;
}

interface Sequence<T, Part, P> {
  /**
   * Holds when the attribute starts with the prefix.
   * @example S('sk').beginsWith('order#') // begins_with(#0, :0)
   */
  beginsWith(prefix: ComparableTo<P, Part, T>): Condition<T>;
  /**
   * Holds when the part occurs anywhere in the attribute.
   * @example S('title').contains('sale') // contains(#0, :0)
   */
  contains(part: ComparableTo<P, Part, T>): Condition<T>;
}

export interface Sized<T, P> {
  /**
   * The count of members, elements, entries, bytes or UTF-16 code units. For conditions only.
   * @example L('items').size().gt(0) // size(#0) > :0
   */
  size(): SizeOperand<T, P>;
}

interface Defaults<T, V, P, Result> {
  /**
   * The attribute's value, or the fallback when it is missing. For updates only.
   * @example N('n').set(N('n').ifNotExists(0).plus(1)) // SET #0 = if_not_exists(#0,:0) + :1
   */
  ifNotExists(fallback: DefaultFor<P, V, T>): Result;
  /**
   * Writes the attribute only when it is missing.
   * @example S('createdAt').setIfNotExists(now) // SET #0 = if_not_exists(#0,:0)
   */
  setIfNotExists(value: DefaultFor<P, V, T>): Action<T>;
}

export interface Assignment<T, V, P, Result = Fallback<T, V>> extends Defaults<T, V, P, Result> {
  /**
   * Writes the attribute, replacing what is there. Its parent must exist.
   * @example S('name').set('Ada') // SET #0 = :0
   */
  set(value: ValueFor<P, V, T>): Action<T>;
}

/** Sums in an update. DynamoDB allows one for each action. */
export interface Arithmetic<T, V> {
  /**
   * The sum, for `set`. DynamoDB refuses it when an attribute is missing; `add` does not.
   * @example N('n').set(N('n').plus(1)) // SET #0 = #0 + :0
   */
  plus(addend: Addend<T>): Computed<T, 'N', Claimed<T, V>>;
  /**
   * The difference, for `set`.
   * @example N('stock').set(N('stock').minus(1)) // SET #0 = #0 - :0
   */
  minus(subtrahend: Addend<T>): Computed<T, 'N', Claimed<T, V>>;
}

/** Joining lists in an update. DynamoDB allows one join for each action. */
export interface Concatenation<T, V> {
  /**
   * This list followed by more, for `set`. Takes its arguments as `Array.concat` does, or one list operand.
   * @example L('log').set(L('log').listAppend('a', ['b', 'c'])) // SET #0 = list_append(#0, :0)
   */
  listAppend(
    ...more:
      | (Exclude<NewElementOf<V>, readonly unknown[]> | readonly NewElementOf<V>[])[]
      | [DefaultFor<unknown, readonly (unknown extends T ? unknown : NewElementOf<V>)[], T>]
  ): Computed<T, 'L', Claimed<T, V>>;
}

/** What `size()` returns. It compares like a number, on either side. */
export interface SizeOperand<T = unknown, P = Path>
  extends Operand<T, 'N', never, 'size'>,
    Equality<T, Numeric, P>,
    Membership<T, Numeric, P>,
    Ordering<T, Numeric, P> {}

/** What `S` returns. */
export interface StringOperand<T = unknown, V = string, P = Path>
  extends Presence<T, V, P>,
    Equality<T, V, P>,
    Membership<T, V, P>,
    Ordering<T, string, P>,
    Sequence<T, string, P>,
    Sized<T, P>,
    Assignment<T, V, P> {}

/** What `N` returns. */
export interface NumberOperand<T = unknown, V = Numeric, P = Path>
  extends Presence<T, V, P>,
    Equality<T, OrZero<V>, P>,
    Membership<T, OrZero<V>, P>,
    Ordering<T, Numeric, P>,
    Arithmetic<T, V>,
    Assignment<T, OrZero<V>, P, NumberFallback<T, V>> {
  /**
   * Adds to a number atomically, counting from 0 when the attribute is missing.
   * @example N('visits').add(1) // ADD #0 :0
   */
  add(amount: Numeric): Action<T>;
}

/** What `B` returns. */
export interface BinaryOperand<T = unknown, V = Uint8Array, P = Path>
  extends Presence<T, V, P>,
    Equality<T, V, P>,
    Membership<T, V, P>,
    Ordering<T, Uint8Array, P>,
    Sequence<T, Uint8Array, P>,
    Sized<T, P>,
    Assignment<T, V, P> {}

/** What `BOOL` returns. */
export interface BooleanOperand<T = unknown, V = boolean, P = Path>
  extends Presence<T, V, P>,
    Equality<T, V, P>,
    Membership<T, V, P>,
    Assignment<T, V, P> {}

/** What `NULL` returns. */
export interface NullOperand<T = unknown, P = Path>
  extends Presence<T, null, P>,
    Equality<T, null, P>,
    Defaults<T, null, P, Fallback<T, null>> {
  /**
   * Writes NULL. The attribute then exists; `remove` takes it away.
   * @example NULL('deletedAt').set() // SET #0 = :0
   */
  set(): Action<T>;
}

type SetOrOperand<P, Member, T, Role> =
  | MembersOf<P, Member>
  | [Operand<Accepted<T>, TypeOf<ReadonlySet<Member>>, Wanted<T, ReadonlySet<Member>>, Role>];

/** What `SS`, `NS` and `BS` return. Every method takes members one by one, or as one array or `Set`. */
export interface SetOperand<T = unknown, Member = string, P = Path>
  extends Presence<T, ReadonlySet<Member>, P>,
    Sized<T, P> {
  /**
   * Holds when the set has exactly these members.
   * @example SS('tags').eq('a', 'b') // #0 = :0
   */
  eq(...members: MembersOf<P, Member> | [ComparableTo<P, ReadonlySet<Member>, T>]): Condition<T>;
  /**
   * Holds when the set has other members than these, or is missing.
   * @example SS('tags').ne('a', 'b') // #0 <> :0
   */
  ne(...members: MembersOf<P, Member> | [ComparableTo<P, ReadonlySet<Member>, T>]): Condition<T>;
  /**
   * Holds when the set has this member.
   * @example SS('tags').contains('sale') // contains(#0, :0)
   */
  contains(member: ComparableTo<P, Member, T>): Condition<T>;
  /**
   * The stored set, or these members when it is missing. For updates only.
   * @example SS('a').set(SS('b').ifNotExists('x')) // SET #0 = if_not_exists(#1,:0)
   */
  ifNotExists(...members: SetOrOperand<P, Member, T, 'path' | 'fallback'>): Fallback<T, ReadonlySet<Member>>;
  /**
   * Replaces the set. DynamoDB has no empty set, so no members means REMOVE.
   * @example SS('tags').set('a', 'b') // SET #0 = :0
   */
  set(...members: SetOrOperand<P, Member, T, 'path' | 'fallback'>): Action<T>;
  /**
   * Writes the set only when it is missing.
   * @example SS('tags').setIfNotExists('new') // SET #0 = if_not_exists(#0,:0)
   */
  setIfNotExists(...members: SetOrOperand<P, Member, T, 'path' | 'fallback'>): Action<T>;
  /**
   * Adds members atomically, creating the set when it is missing. No members means no action.
   * @example SS('tags').append('new', 'sale') // ADD #0 :0
   */
  append(...members: MembersOf<P, Member>): Action<T>;
  /**
   * Takes members out atomically; the attribute goes with its last one. No members means no action.
   * @example SS('tags').delete('sale') // DELETE #0 :0
   */
  delete(...members: MembersOf<P, Member>): Action<T>;
}

/** What `L` returns. */
export interface ListOperand<T = unknown, V = readonly unknown[], P = Path>
  extends Presence<T, V, P>,
    Equality<T, V, P>,
    Sized<T, P>,
    Concatenation<T, V>,
    Assignment<T, V, P, ListFallback<T, V>> {
  /**
   * Holds when an element of the list equals this one.
   * @example L('log').contains('paid') // contains(#0, :0)
   */
  contains(element: ComparableTo<P, ElementOf<V>, T>): Condition<T>;
  /**
   * Adds elements at the end, as `Array.push` does, creating the list when it is missing.
   * @example L('log').append('paid') // SET #0 = list_append(if_not_exists(#0,:0), :1)
   */
  append(...elements: NewElementOf<V>[]): Action<T>;
  /**
   * Adds elements at the front, as `Array.unshift` does, creating the list when it is missing.
   * @example L('log').prepend('new') // SET #0 = list_append(:0, if_not_exists(#0,:1))
   */
  prepend(...elements: NewElementOf<V>[]): Action<T>;
}

/** What `M` returns. */
export interface MapOperand<T = unknown, V = MapValue, P = Path>
  extends Presence<T, V, P>,
    Equality<T, V, P>,
    Sized<T, P>,
    Assignment<T, V, P> {
  /**
   * As `setAll` without options, but `null` may remove an optional field, or each may be set only where it is missing.
   * @example M('address').setAll({ city: 'Oslo' }, { ifNotExists: true }) // SET #0.#1 = if_not_exists(#0.#1,:0)
   */
  setAll<Removes extends boolean = false>(
    entries: PatchIf<V, NoInfer<Removes>>,
    options: SetAllOptions<Removes> | undefined,
  ): ActionList<T>;
  /**
   * Sets these keys inside the map, which must exist, and leaves the others. Skips `undefined`.
   * @example M('address').setAll({ city: 'Oslo' }) // SET #0.#1 = :0
   */
  setAll(entries: Patch<V>): ActionList<T>;
}
