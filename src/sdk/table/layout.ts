// What the compiler knows of a table's keys, and the keys and queries that follow from that.

import type { ConditionOn } from '../../operands/types/expressions.js';
import type { Key, Stored } from './shapes.js';

/**
 * How a table's keys are made. Each `derive`, `key` and `index` adds to it, and a table with more known of it can
 * stand for one with less.
 */
export interface Layout {
  /** For each derived attribute, the names of its inputs. */
  readonly derived: object;
  /** For each index, the names of its `partition` and `sort` attributes. The table's own are under `''`. */
  readonly keys: object;
}

/** The names by whose values these attributes are given: their inputs, where they are derived. */
type Sources<L extends Layout, Name> = Name extends keyof L['derived'] ? L['derived'][Name] : Name;

type Values<T, Name> = unknown extends T
  ? { readonly [N in Name & string]: unknown }
  : T extends unknown
    ? [Name] extends [keyof T]
      ? { readonly [N in Name & keyof T]: NonNullable<T[N]> }
      : never
    : never;

/** Without a name, `{}` would take any object. */
type Exactly<T, Name> = [Name] extends [never] ? Record<string, never> : Values<T, Name>;

/** A key as it is stored, or by the inputs of its derived attributes. */
export type KeyOf<T, K extends string, L extends Layout> = [keyof L['derived']] extends [never]
  ? Key<T, K>
  : KeyMustHave<Sources<L, K>, Exactly<T, Sources<L, K>> | MixedKey<T, K, L>, Key<T, K>>;

/** Its name and first argument are the reason in a compile error. */
type KeyMustHave<_Names, ByInputs, AsStored> = ByInputs | AsStored;

type MixedKey<T, K, L extends Layout, Stored = K> = Stored extends keyof L['derived']
  ? Values<T, Stored | Sources<L, Exclude<K, Stored>>>
  : never;

type SchemaOf<L extends Layout, I> = ([I] extends [never] ? '' : I) extends infer Name
  ? Name extends keyof L['keys']
    ? L['keys'][Name]
    : undefined
  : never;

export type PartitionSources<L extends Layout, I> =
  SchemaOf<L, I> extends { partition: infer P } ? Sources<L, P> : string;

/** The values that index `I`, or the table, can be queried by. Where its key is not known, any will do. */
export type KeyValues<T, L extends Layout, I, Schema = SchemaOf<L, I>> = Schema extends {
  partition: infer P;
  sort: infer S;
}
  ? WithSort<T, L, P, S> | WithSort<T, L, Sources<L, P>, S>
  : Partial<Stored<T>> & { readonly '~xspec'?: never };

/** The inputs of a derived sort key come all together, or not at all. */
type WithSort<T, L extends Layout, P, S, Inputs = Exclude<Sources<L, S & keyof L['derived']>, P>> = [
  P | S,
] extends [never]
  ? Record<string, never>
  :
      | (Values<T, P> & Partial<Values<T, S>> & { readonly [_ in Exclude<Inputs, S> & string]?: never })
      | ([Inputs] extends [never] ? never : Values<T, P | Inputs>);

/** Its name and first argument are the reason in a compile error. */
export type QueryMustHave<_Names, Values, T> = ConditionOn<T> | Values;

/** What `compute` gets. */
export type Inputs<T, Name> = Values<T, Name>;

/** `T` with a derived attribute, which is optional unless every item has it. */
export type WithDerived<T, Name extends string, Input, Result> = unknown extends T
  ? T
  : T extends unknown
    ? Name extends keyof T
      ? T
      : T &
          (MayLack<T, Input, Result> extends true
            ? { [_ in Name]?: NonNullable<Result> }
            : { [_ in Name]: Result })
    : never;

type MayLack<T, Input, Result> = [Input] extends [keyof T]
  ? [Extract<T[Input] | Result, null | undefined>] extends [never]
    ? false
    : true
  : true;
