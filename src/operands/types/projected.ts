import type { AtIndex, AtName, Empty } from './paths.js';
import type { IsUntyped, TypeOf } from './values.js';

/**
 * What a projection of paths `P` reads from an item of type `T`. DynamoDB leaves out a list or map
 * in which nothing matched, so a field is optional unless every item has it.
 * @example Projected<User, 'id' | 'logins[0].at'> // { id: string; logins?: { at: number }[] }
 */
export type Projected<T, P> =
  IsUntyped<T> extends true ? Record<string, unknown> : T extends unknown ? InMap<T, Split<P>> : never;

type Split<P> = P extends { readonly '~path': infer Inner }
  ? Split<Inner>
  : string extends P
    ? []
    : P extends `${infer Head}.${infer Rest}`
      ? [...SplitPart<Head>, ...Split<Rest>]
      : P extends string
        ? SplitPart<P>
        : P extends readonly [unknown, ...unknown[]]
          ? [...P]
          : [];

type SplitPart<Part> = Part extends `${infer Name}[${infer Index extends number}]${infer Rest}`
  ? [...(Name extends '' ? [] : [Name]), Index, ...(Rest extends '' ? [] : SplitPart<Rest>)]
  : [Part];

type Heads<Paths> = Paths extends [infer Head, ...unknown[]] ? Head : never;
type Tails<Paths, Head> = Paths extends [infer First, ...infer Rest]
  ? Head extends First
    ? Rest
    : never
  : never;

/** Includes `undefined` where the projection may find nothing. */
type Inside<V, Paths> = [] extends Paths
  ? V
  : IsUntyped<V> extends true
    ? unknown
    : V extends readonly unknown[]
      ? InList<V, Paths>[] | undefined
      : V extends unknown
        ? 'M' extends TypeOf<V>
          ? InMap<V, Paths> | (Empty extends InMap<V, Paths> ? undefined : never)
          : undefined
        : never;

type InList<V, Paths, Index = Heads<Paths>> = Index extends number
  ? Exclude<Inside<AtIndex<V, Index>, Tails<Paths, Index>>, undefined>
  : never;

/** `Required` keeps a `V` that is known from passing for `unknown`. */
type Entry<V, Paths, Name> = Inside<AtName<unknown extends V ? Required<V> : V, Name>, Tails<Paths, Name>>;

/** A path that is not known to the compiler may read any part of the item. */
type InMap<V, Paths> = Flat<
  ([] extends Paths ? Partial<V> : unknown) & {
    [Name in Heads<Paths> & string as [Entry<V, Paths, Name>] extends [never]
      ? never
      : undefined extends Entry<V, Paths, Name>
        ? never
        : Name]: Entry<V, Paths, Name>;
  } & {
    [Name in Heads<Paths> & string as undefined extends Entry<V, Paths, Name> ? Name : never]?: Exclude<
      Entry<V, Paths, Name>,
      undefined
    >;
  }
>;

// The intersection with `unknown` makes editors show the object, not this alias.
type Flat<V> = { [K in keyof V]: V[K] } & unknown;
