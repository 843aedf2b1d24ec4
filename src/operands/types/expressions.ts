// The '~xspec' properties exist for the compiler only.
import type { AttributeType } from '../../model/types.js';
import type { Mistake } from './values.js';

/**
 * Ties an expression to item type `T`. It fits `T` and the types that extend `T`, so an untyped one fits all.
 * `Required` keeps a type from passing for `T` merely because `T`'s other fields are optional.
 */
type MadeFor<T> = (item: Required<T>) => void;

/**
 * The item type of the expressions that a builder or table of `T` accepts. An untyped one accepts expressions for any
 * type.
 */
export type Accepted<T> = unknown extends T ? never : T;

/**
 * An immutable, reusable condition on items of type `T`. It prints as its text.
 * Join conditions with `and` and `or`: JavaScript's `a && b` gives `b` alone, and `a || b` gives `a`.
 */
export interface Condition<T = unknown> {
  readonly '~xspec': { readonly condition: MadeFor<T> };
  /** Not for use. It keeps a condition from being spread into a command in place of a spec. */
  readonly ExpressionAttributeNames?: Mistake<'put it in a builder, and call buildForPut() or another build method'>;
  /**
   * Holds when both hold. A chain groups from the left. Skips `undefined`.
   * @example N('a').eq(1).or(N('b').eq(2)).and(N('c').eq(3)) // (#0 = :0 OR #1 = :1) AND #2 = :2
   */
  and<U extends T = T>(other: Condition<U> | undefined): Condition<U>;
  /**
   * Holds when either holds. A chain groups from the left. Skips `undefined`.
   * @example N('a').eq(1).or(N('b').eq(2)) // #0 = :0 OR #1 = :1
   */
  or<U extends T = T>(other: Condition<U> | undefined): Condition<U>;
  /**
   * Holds when this condition does not.
   * @example N('a').eq(1).negate() // NOT #0 = :0
   */
  negate(): Condition<T>;
}

/** An immutable, reusable change to items of type `T`. It prints as its text. */
export interface Action<T = unknown> {
  readonly '~xspec': { readonly action: MadeFor<T> };
  /** Not for use. It keeps an action from being spread into a command in place of a spec. */
  readonly ExpressionAttributeNames?: Mistake<'pass it to forUpdate(), and spread the result'>;
}

/** The array that `setAll`, `diff` and the like return. Any array of actions may stand in for one. */
export interface ActionList<T = unknown> extends Array<Action<T>> {
  /** Not for use. It keeps the array from being spread into a command in place of a spec. */
  readonly ExpressionAttributeNames?: Mistake<'pass it to forUpdate(), and spread the result'>;
}

/** A condition that fits item type `T`, or one member of it if `T` is a union. The first case is for a generic `T`. */
export type ConditionOn<T> =
  Condition<T> | (unknown extends T ? Condition<never> : T extends unknown ? Condition<T> : never);

type ActionOn<T> = Action<T> | (unknown extends T ? Action<never> : T extends unknown ? Action<T> : never);

/** An action on items of type `T`, an array of them, or `undefined`, which is skipped. */
export type Actions<T = unknown> =
  ActionOn<T> | undefined | readonly (ActionOn<T> | undefined | readonly (ActionOn<T> | undefined)[])[];

/**
 * Adds `Actions` inside an array to what a call takes, if the compiler has inferred `Length` from an argument with three
 * levels of arrays. Wrappers and fakes go by the constraint of `Length`, and so can still treat their parameter as
 * `Actions`. The first line only infers.
 */
export type NestedActions<T, Length> =
  | (Length extends null ? readonly (readonly { readonly length: Length }[])[] : undefined)
  | (Length extends unknown
      ? { type: Length extends number ? readonly Actions<T>[] : undefined }
      : never)['type'];

/** Anything that stands for a value of DynamoDB type `K`. Its role decides where the grammar allows it. */
export interface Operand<T, out K, out V, out Role> {
  readonly '~xspec': {
    readonly operand: MadeFor<T>;
    readonly type: K;
    readonly value: V;
    readonly role: Role;
  };
}

/** What `S`, `N`, `attribute` and the like return, whatever the attribute's type. */
export type PathOperand<T = unknown> = Operand<T, AttributeType, unknown, 'path'>;

/** The result of `plus`, `minus` or `listAppend`, which only `set` takes. */
export type Computed<T, K, V> = Operand<T, K, V, 'computed'>;
