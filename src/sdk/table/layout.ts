// What the compiler knows of a table's keys, and the keys and queries that follow from that.
import type { Key } from './shapes.js';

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
