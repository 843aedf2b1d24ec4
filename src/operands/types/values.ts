import type { AttributeType } from '../../model/types.js';
import type { NumberValueLike, Numeric } from '../../model/values/decimal.js';
import type { IfGeneric, Matching, Unnamed } from './generic.js';

/** Carries a compile error's explanation. No value has this type. */
export interface Mistake<Message> {
  readonly '~mistake': Message;
}

/**
 * Whether `T` is `unknown` or `any`. Without `strictNullChecks`, `unknown` also extends any type that requires nothing.
 */
export type IsUntyped<T> = unknown extends T
  ? [keyof T] extends [never]
    ? true
    : 0 extends 1 & T
      ? true
      : false
  : false;

/** A plain object, or a `Map` with string keys. */
export type MapValue =
  | { readonly [key: string]: unknown }
  | ReadonlyMap<string, unknown>
  // An interface has no index signature, so any object passes that is none of these:
  | (object & {
      readonly '~xspec'?: never;
      readonly [Symbol.iterator]?: never;
      readonly [Symbol.toPrimitive]?: never;
      readonly [Symbol.hasInstance]?: never;
      readonly [Symbol.toStringTag]?: never;
    });

/** What DynamoDB can store. The contents of lists and maps are checked when they are handed over. */
export type Value =
  | string
  | Numeric
  | boolean
  | null
  | Uint8Array
  | ReadonlySet<string>
  | ReadonlySet<Numeric>
  | ReadonlySet<Uint8Array>
  | readonly unknown[]
  | MapValue;

/** What an operand of each type takes when nothing narrower is known. */
interface Widest {
  S: string;
  N: Numeric;
  B: Uint8Array;
  BOOL: boolean;
  NULL: null;
  SS: ReadonlySet<string>;
  NS: ReadonlySet<Numeric>;
  BS: ReadonlySet<Uint8Array>;
  L: readonly unknown[];
  M: MapValue;
}

// Testing for one or two members costs the compiler far less than comparing with `Set` or `Map`.
export type SetOf<Member> = { readonly size: number; has(member: Member): boolean };
export type MapOf<Key, Entry> = { readonly size: number; get(key: Key): Entry };

/** The DynamoDB type that a value of type `V` is stored as, or `never` if it cannot be stored. */
export type TypeOf<V> = V extends string
  ? 'S'
  : V extends number | bigint
    ? 'N'
    : V extends boolean
      ? 'BOOL'
      : V extends null
        ? 'NULL'
        : V extends object
          ? TypeOfObject<V>
          : unknown extends V
            ? AttributeType
            : never;

type TypeOfObject<V> = V extends readonly unknown[]
  ? 'L'
  : V extends MapOf<never, unknown>
    ? 'M'
    : V extends SetOf<infer Member>
      ? `${TypeOf<Member> & ('S' | 'N' | 'B')}S`
      : V extends { readonly BYTES_PER_ELEMENT: number }
        ? 'B'
        : V extends NumberValueLike
          ? 'N'
          : V extends { getTime(): number } | ((...args: never) => unknown)
            ? never
            : 'M';

/** The members of `V` that are stored as type `K`. */
export type Narrow<V, K extends AttributeType> = unknown extends V
  ? Widest[K]
  : V extends unknown
    ? K extends TypeOf<V>
      ? V
      : never
    : never;

/** Adds the literal 0 to a branded number, since a counter or a sum starts there. */
export type OrZero<V> = Unnamed<V | (V extends number ? ZeroIfBranded<V> : never)>;
type ZeroIfBranded<V> = V extends object
  ? number & Pick<V, Exclude<keyof V, keyof number>> extends V
    ? 0
    : never
  : never;

/** The members of `V` that can be stored, which a `Date` cannot. */
export type Storable<V> = unknown extends V
  ? V
  : V extends unknown
    ? [TypeOf<V>] extends [never]
      ? never
      : V
    : never;

/**
 * The type of a parameter that takes an item: `Type`, or a `Mistake` if the argument `Item` is in the low-level client's
 * form. The `Item` of a `ConditionalCheckFailedException` is, even on the document client.
 */
export type Unmarshalled<Item, Type, Pattern = Item> = Matching<
  Item,
  Pattern,
  UnlessMarshalled<NonNullable<Item>, Type> | Extract<Type, undefined>
>;

type UnlessMarshalled<Item, Type> = (Item extends unknown
  ? { type: string extends keyof Item ? ByValues<Item[keyof Item], Type> : Type }
  : never)['type'];

/** `keyof` of `any`, of `never` and of a record holds every name, which says nothing. */
type ByValues<V, Type> =
  | (string extends keyof V
      ? Type
      : 'BOOL' | 'NULL' | 'SS' extends keyof V
        ? Mistake<'this item is marshalled, so pass unmarshall(item)'>
        : Type)
  | IfGeneric<V, Type>;
