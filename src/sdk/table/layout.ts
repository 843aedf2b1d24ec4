// What the compiler knows of a table's keys, and the types that follow from that. It is kept as unions of tuples of
// plain types, since the compiler instantiates an object type or a template literal anew in every signature.

import type { ConditionOn } from '../../operands/types/expressions.js';
import type { Empty } from '../../operands/types/paths.js';
import type { IsUntyped, Mistake } from '../../operands/types/values.js';
import type { Item } from '../extensions/extension.js';
import type { ExactKey, Key, Stored } from './shapes.js';

type DerivedFact = readonly [name: string, inputs: string, value: unknown];
type KeyFact = readonly [
  index: string,
  partition: string,
  sort: string,
  partitionSources: string,
  sortSources: string,
];

/** How a table's keys are made. Each `derive`, `key` and `index` adds to it. */
export interface Layout<Derived extends DerivedFact = never, Keys extends KeyFact = KeyFact> {
  /** For each derived attribute: its name, the names of its inputs, and its value. */
  readonly derived: Derived;
  /** For each index, and under `''` for the table: the names of its key attributes, and of what they are given by. */
  readonly keys: Keys;
}

export type AnyLayout = Layout<DerivedFact>;

export type KeyFactOf<
  Derived extends DerivedFact,
  Index extends string,
  Partition extends string,
  Sort extends string,
> = [Index, Partition, Sort, Sources<Derived, Partition>, Sources<Derived, Sort>];

/** The names by whose values these attributes are given: their inputs, where they are derived. */
type Sources<Derived extends DerivedFact, Name extends string> = Name extends Derived[0]
  ? InputsOf<Derived, Name>
  : Name;
type InputsOf<Fact extends DerivedFact, Name> = Fact extends unknown
  ? Fact[0] extends Name
    ? Fact[1]
    : never
  : never;

/** The derived attributes whose value is a `V`. */
export type DerivedNames<Fact extends DerivedFact, V> = Fact extends unknown
  ? Fact[2] extends V
    ? Fact[0]
    : never
  : never;

/** `T` with its derived attributes. */
export type WithDerived<T, Derived extends DerivedFact> = [Derived] extends [never]
  ? T
  : unknown extends T
    ? T
    : T &
        AlwaysThere<Derived, DerivedNames<Derived, Empty>> &
        Sparse<Derived, Exclude<Derived[0], DerivedNames<Derived, Empty>>>;

type ValueIn<Fact extends DerivedFact, Name> = Fact extends unknown
  ? Fact[0] extends Name
    ? Exclude<Fact[2], undefined>
    : never
  : never;
type AlwaysThere<Derived extends DerivedFact, Name extends string> = [Name] extends [never]
  ? unknown
  : { [N in Name]: ValueIn<Derived, N> };
type Sparse<Derived extends DerivedFact, Name extends string> = [Name] extends [never]
  ? unknown
  : { [N in Name]?: ValueIn<Derived, N> };

/** What a derived attribute holds, which is nothing where an input may be missing. */
export type DerivedValue<T, Input, Result> =
  | (Result extends string ? string : Result)
  | (unknown extends T
      ? never
      : [Input] extends [keyof T]
        ? T[Input] extends Empty
          ? never
          : undefined
        : undefined);

/** The values of these attributes, in those members of `T` that have them all. */
export type Values<T, Name extends string> =
  IsUntyped<T> extends true
    ? { readonly [N in Name]: unknown }
    : T extends unknown
      ? [Name] extends [keyof T]
        ? { readonly [N in Name]: NonNullable<T[N & keyof T]> }
        : never
      : never;

/** Without a name, `{}` would take any object. */
type Exactly<T, Name extends string> = [Name] extends [never] ? Record<string, never> : Values<T, Name>;

/** A key as it is stored, or by the inputs of its derived attributes. */
export type KeyOf<T, K extends string, L extends AnyLayout> = [L['derived']] extends [never]
  ? Key<T, K>
  : KeyMustHave<
      Sources<L['derived'], K>,
      Exactly<T, Sources<L['derived'], K>> | MixedKey<T, K, L['derived']>,
      ExactKey<T, K>
    >;

/** Its name and first argument are the reason in a compile error. */
type KeyMustHave<_Names, ByInputs, AsStored> = ByInputs | AsStored;

type MixedKey<
  T,
  K extends string,
  Derived extends DerivedFact,
  Stored extends string = K,
> = Stored extends Derived[0] ? Values<T, Stored | Sources<Derived, Exclude<K, Stored>>> : never;

/** The values that index `I` can be queried by, or with `never` the table. Where keys are not known, any will do. */
export type QueryValues<T, Keys extends KeyFact, I> = string extends Keys[0]
  ? (Partial<Stored<T>> & { readonly '~xspec'?: never }) | Readonly<Item> | Mistake<unknown>
  : ([I] extends [never] ? '' : I) extends infer Name
    ? KeyValues<T, Keys, Name>
    : never;

type KeyValues<T, Fact extends KeyFact, Name> = Fact extends unknown
  ? Fact[0] extends Name
    ? QueryMustHave<
        Fact[3],
        | WithSort<T, Fact[1], Fact[2], Exclude<Fact[4], Fact[1] | Fact[2]>>
        | WithSort<T, Fact[3], Fact[2], Exclude<Fact[4], Fact[3] | Fact[2]>>
      >
    : never
  : never;

/** The inputs of a derived sort key come all together, or not at all. */
type WithSort<T, Partition extends string, Sort extends string, Inputs extends string> = [
  Partition | Sort,
] extends [never]
  ? Record<string, never>
  :
      | (Values<T, Partition> & { readonly [N in Sort | Inputs]?: N extends Sort ? T[N & keyof T] : never })
      | Exactly<T, Partition | Inputs>;

/** Its name and first argument are the reason in a compile error. */
type QueryMustHave<Names, Values> = Values | Mistake<Names>;

/** A compile error shows the arguments in their order, and may cut the item's type short. */
export type OrCondition<Values, T> = Values | ConditionOn<T>;
