// The types that a table derives from its item's type. operands/types/paths.ts says how an `…OfGeneric` type works.

import type { Path } from '../../../model/path.js';
import type { Numeric } from '../../../model/values/decimal.js';
import type { Accepted, PathOperand } from '../../../operands/types/expressions.js';
import type { At } from '../../../operands/types/paths.js';
import type { Projected } from '../../../operands/types/projected.js';
import type { IsUntyped, Mistake, TypeOf } from '../../../operands/types/values.js';
import type { Item } from '../../support/item.js';

export type KeyValue = string | Numeric | Uint8Array;

/** The names of the fields that every item has, with a value of type `V`. */
export type Names<T, V> = ExactNames<T, V> | NamesOfGeneric<T, V>;
type NamesOfGeneric<T, V, All = T> = (T extends All ? never : { type: ExactNames<T, V> })['type'] & string;
type ExactNames<T, V> = unknown extends T
  ? string
  : unknown extends V
    ? keyof T & string
    : { [Name in keyof T]-?: T[Name] extends V ? Name : unknown extends T[Name] ? Name : never }[keyof T] &
        string;

/** The same, of any member of a union. */
export type AnyNames<T, V> = (T extends unknown ? { type: ExactNames<T, V> } : never)['type'] & string;

export type KeyNames<Name> = Name | readonly [Name, Name?, Name?, Name?];

export type Key<T, K extends string> = ExactKey<T, K> | KeyOfGeneric<T, K>;
type KeyOfGeneric<T, K extends string, All = T> = (T extends All ? never : { type: ExactKey<T, K> })['type'];
export type ExactKey<T, K extends string> = unknown extends T
  ? { readonly [Name in K]: KeyValue }
  : Pick<T, K & keyof T>;

/** An intersection, so that for a generic `T` it is a `T`. */
export type Stored<T> = T & (unknown extends T ? Item : unknown);
export type Output<T, App> = [App] extends [never] ? Stored<T> : App;
export type Input<T, Managed, App> = [App] extends [never] ? ExactInput<T, Managed> | InputOfGeneric<T> : App;
type InputOfGeneric<T, All = T> = (T extends All ? never : { type: All })['type'];
type ExactInput<T, Managed> = unknown extends T ? object : Optional<T, Managed>;

export type Optional<T, Name> = [Name] extends [never]
  ? T
  : T extends unknown
    ? { [P in keyof T as Exclude<P, Name>]: T[P] } & {
        [P in Extract<Name, PropertyKey> & keyof T]?: T[P] | undefined;
      }
    : never;

/** Paths, or path operands for a `T`. */
export type AnyProjection<T> = readonly (Path | PathOperand<Accepted<T>>)[];
/** What a read finds: the projection of paths `Ps`, or with none the whole item. */
export type Found<T, App, Ps extends readonly unknown[]> = [Ps] extends [never]
  ? Output<T, App>
  : Projected<T, Ps[number]>;

/** What was declared of an index with `holds`: its name, and the attributes that it has. */
export interface Holding<Index, Attribute> {
  readonly index: Index;
  readonly attributes: Attribute;
}

/** Without `strictNullChecks`, a key that is `undefined` has the type `any`. */
export type NamesIn<Key> = 0 extends 1 & Key
  ? never
  : (Key extends readonly (infer Name)[] ? Name : Key) & string;

/** What a read of index `I` finds. */
export type Listed<T, App, Ps extends readonly unknown[], Holds, I, Whole> = [Holds] extends [never]
  ? Found<T, App, Ps>
  : [Ps] extends [never]
    ? [Whole] extends [true]
      ? Output<T, App>
      : Held<T, App, Extract<Holds, Holding<I, unknown>>>
    : Found<T, App, Ps>;

/** What an index with `Holds` has of an item. */
export type Held<T, App, Holds> = [Holds] extends [never] ? Output<T, App> : HeldBy<T, Holds>;
type HeldBy<T, Holds> =
  Holds extends Holding<unknown, infer Name>
    ? IsUntyped<T> extends true
      ? Item
      : T extends unknown
        ? { [P in keyof T as P & Name]: T[P] }
        : never
    : never;

/** The members of `T` whose attribute `A` can be one of `V`. */
export type OfKind<T, A, V> = unknown extends T
  ? T
  : T extends unknown
    ? A extends keyof T
      ? [T[A]] extends [V]
        ? T
        : [T[A] & V] extends [never]
          ? never
          : T & { [_ in A]: V }
      : never
    : never;

/** A codec's object need not have the attribute at all. */
export type AppOfKind<App, A, V> = [OfKind<App, A, V>] extends [never] ? App : OfKind<App, A, V>;

export type KindValue<T, A extends string> = (T extends unknown
  ? { type: unknown extends T ? KeyValue | boolean : A extends keyof T ? NonNullable<T[A]> : never }
  : never)['type'];

/** What `defaults` takes: for any attribute, a value or a function that gives one. */
export type DefaultValues<T> = (T extends unknown
  ? { type: IsUntyped<T> extends true ? object : { readonly [Name in keyof T]?: T[Name] | (() => T[Name]) } }
  : never)['type'];

/** Refuses the names in `Given` that are not attributes of `T`. */
export type OnlyAttributes<T, Given> = (T extends unknown
  ? {
      type: IsUntyped<T> extends true
        ? unknown
        : {
            readonly [Name in Exclude<
              keyof Given,
              keyof T
            >]: Mistake<`${Name & string} is not an attribute of this item`>;
          };
    }
  : never)['type'];

/** Converters by path. */
export type Converters = {
  readonly [path: string]: { encode(value: never): unknown; decode(stored: never): unknown };
};

/** For each path of `C`, the converter that fits it in `T`. */
export type CheckedConverters<T, C> = {
  readonly [P in keyof C]: (T extends unknown ? { type: ConverterAt<T, P> } : never)['type'];
};

type ConverterAt<T, P, V = NonNullable<At<T, P>>> =
  unknown extends At<T, P>
    ? unknown
    : [V] extends [never]
      ? Mistake<`${P & string} is not a path of this item`>
      : { readonly encode: (value: V) => unknown; readonly decode: (stored: never) => V };

/** `T` as it is stored under the converters `C`. */
export type Encoded<T, C, Prefix extends string = ''> = unknown extends T
  ? T
  : T extends unknown
    ? 'M' extends TypeOf<T>
      ? Prefix extends ''
        ? StoredForm<T, C>
        : { [K in keyof T]: EncodedField<T[K], C, `${Prefix}${K & string}`> }
      : T
    : never;

/** Hovers show this name, in place of every field of the item. */
type StoredForm<T, C> = { [K in keyof T]: EncodedField<T[K], C, `${K & string}`> };

/** The field at path `P` as it is stored. */
export type EncodedField<V, C, P extends string> = P extends keyof C
  ? (C[P] extends { encode(value: never): infer Result } ? Result : never) | Extract<V, null | undefined>
  : [Extract<keyof C, `${P}.${string}`>] extends [never]
    ? V
    : Encoded<V, C, `${P}.`>;

export type ManagedBy<E> = NamesManagedBy<E> & string;
type NamesManagedBy<E> = E extends { readonly '~managed'?: infer Name }
  ? string extends Name
    ? never
    : Name
  : never;

type VersionOf<E> = E extends { readonly '~version'?: infer Name }
  ? string extends Name
    ? never
    : Name & string
  : never;

type Fit = 'must be a number, to be a version';
type VersionVerdict<V> = V extends Numeric | null | undefined ? Fit : unknown extends V ? Fit : false;

/**
 * For each field, whether it can be a version. The `~` keeps a type without that field from being refused as
 * unrelated.
 */
export type VersionVerdicts<T> = { readonly [K in keyof T]?: VersionVerdict<T[K]> } & { readonly '~'?: Fit };

/** A table that can take these extensions. */
export type TakesVersions<E> = [VersionOf<E>] extends [never]
  ? unknown
  : { readonly '~versions'?: { readonly [_ in VersionOf<E> | '~']?: Fit | undefined } } | Detached;

// biome-ignore lint/suspicious/noConfusingVoidType: it is the `this` of a method that was taken off its table
type Detached = void | undefined;
