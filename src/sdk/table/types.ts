// In the types of a table, T is the stored item, K its key names, Index its index names, Managed the attributes that
// extensions fill in, App the codec's object or `never`, Shown the item before `convert`, Holds what indexes hold,
// and L its `Layout`, which takes whatever else the compiler has to know.

import type { Numeric } from '../../model/values/decimal.js';
import type { Value } from '../../operands/types/values.js';
import type { Extension, Item } from '../extensions/extension.js';
import type { Codec } from '../mapping/mapping.js';
import type { TableCalls } from './calls.js';
import type {
  AnyLayout,
  DerivedNames,
  DerivedValue,
  KeyFactOf,
  Layout,
  Values,
  WithDerived,
} from './layout.js';
import type {
  AnyNames,
  AppOfKind,
  CheckedConverters,
  Converters,
  Encoded,
  Holding,
  IndexKey,
  KeyValue,
  KindValue,
  ManagedBy,
  Names,
  NamesIn,
  OfKind,
  Optional,
  TakesVersions,
  VersionVerdicts,
} from './shapes.js';

type IndexNames<T, L extends AnyLayout> =
  AnyNames<T, KeyValue | undefined> | DerivedNames<L['derived'], KeyValue | undefined>;

/** What `table` returns: a table that has yet to be told its key. */
export interface UnkeyedTable<T, Shown = T, L extends AnyLayout = Layout> {
  /**
   * Stores the values at these paths in another form. Items and patches keep the application's type,
   * while keys, operands and extensions speak of the stored one.
   * @example table<User>(client, 'users').convert({ createdAt: isoDate }).key('id')
   */
  convert<const C extends Converters>(
    converters: C & CheckedConverters<T, C>,
  ): UnkeyedTable<Encoded<T, C>, Shown, L>;
  /**
   * Keeps an attribute equal to a function of others, as they are stored, on every write. It is absent where an
   * input is, or where `compute` gives `undefined`. A derived key can be given by its inputs.
   * @example table<Order>(client, 'app').derive('pk', ['user'], ({ user }) => `USER#${user}`).key('pk')
   */
  derive<
    Name extends string,
    Input extends AnyNames<T, unknown> = never,
    Result extends Value | undefined = string,
  >(
    name: Name,
    inputs: readonly Input[],
    compute: (inputs: Values<T, NoInfer<Input>>) => Result,
  ): UnkeyedTable<T, Shown, Layout<L['derived'] | [Name, Input, DerivedValue<T, Input, Result>], L['keys']>>;
  /** Names the partition key, and the sort key if there is one. */
  key<
    Partition extends Names<T, KeyValue> | DerivedNames<L['derived'], KeyValue>,
    Sort extends Names<T, KeyValue> | DerivedNames<L['derived'], KeyValue> = never,
  >(
    partition: Partition,
    sort?: Sort,
  ): Table<
    T,
    NoInfer<Partition | Sort>,
    never,
    never,
    never,
    Shown,
    never,
    Layout<L['derived'], KeyFactOf<L['derived'], '', NoInfer<Partition>, NoInfer<Sort>>>
  >;
}

/** Runs specs on one table. It is immutable: `index`, `use`, `codec` and `only` return a new one. */
export interface Table<
  T,
  K extends string,
  Index extends string = never,
  Managed = never,
  App = never,
  Shown = T,
  Holds = never,
  // biome-ignore lint/suspicious/noTsIgnore: only this form reaches the declaration files, on every compiler
  /** @ts-ignore A table of which more is known stands for one of which less is, which the compiler cannot prove. */
  out L extends AnyLayout = Layout,
> extends TableCalls<
    WithDerived<T, L['derived']>,
    K,
    Index,
    Managed | L['derived'][0],
    App,
    WithDerived<Shown, L['derived']>,
    Holds,
    L
  > {
  /** For the compiler only. */
  readonly '~versions'?: VersionVerdicts<T>;
  /**
   * Declares a local or global index. Its partition and sort key are each a name, or an array of up to four.
   * `holds` names what it projects beside the keys, unless that is everything.
   */
  index<
    Name extends string,
    const Partition extends IndexKey<IndexNames<T, L>> = IndexKey<IndexNames<T, L>>,
    const Sort extends IndexKey<IndexNames<T, L>> | undefined = never,
    const Held extends readonly (AnyNames<T, unknown> | L['derived'][0])[] = never,
  >(
    name: Name,
    partition: Partition,
    sort?: Sort | NoInfer<IndexKey<IndexNames<T, L>>>,
    options?: { readonly holds?: Held | undefined },
  ): Table<
    T,
    K,
    Index | Name,
    Managed,
    App,
    Shown,
    | Holds
    | NoInfer<[Held] extends [never] ? never : Holding<Name, K | NamesIn<Partition | Held> | NamesIn<Sort>>>,
    Layout<L['derived'], L['keys'] | KeyFactOf<L['derived'], Name, NamesIn<Partition>, NamesIn<Sort>>>
  >;
  /** Adds extensions, which then apply to every route, batches and transactions included. */
  use<const Added extends readonly Extension<string>[]>(
    this: TakesVersions<NoInfer<Added>[number]>,
    ...extensions: Added
  ): Table<T, K, Index, Managed | ManagedBy<Added[number]>, App, Shown, Holds, L>;
  /** Maps the application's objects to items. Keys, paths, patches and projections still speak of the item. */
  codec<Decoded>(
    codec: unknown extends Shown
      ? { encode(object: Decoded): object; decode(item: Item): Decoded }
      : Codec<Decoded, WithDerived<Shown, L['derived']>, Optional<Shown, Managed | L['derived'][0]>>,
  ): Table<T, K, Index, Managed, Decoded, Shown, Holds, L>;
  /**
   * The same table, for the items that have one of these values in an attribute. Reads leave the others out,
   * and no write but `batchWrite` can change them.
   * @example const users = app.only('type', 'user')
   */
  only<A extends AnyNames<T, KeyValue | boolean | undefined>, const V extends KindValue<T, A>[]>(
    attribute: A,
    ...values: V
  ): Table<
    OfKind<T, A, V[number]>,
    K,
    Index,
    Managed,
    AppOfKind<App, A, V[number]>,
    OfKind<Shown, A, V[number]>,
    Holds,
    L
  >;

  /**
   * Keeps an attribute equal to a function of others, as they are stored, on every write. It is absent where an
   * input is, or where `compute` gives `undefined`. After `only`, kinds can share an index by it.
   * @example orders.derive('gsi1pk', ['status'], ({ status }) => (status === 'open' ? 'OPEN' : undefined))
   */
  derive<
    Name extends string,
    Input extends AnyNames<T, unknown> = never,
    Result extends Value | undefined = string,
  >(
    name: Name,
    inputs: readonly Input[],
    compute: (inputs: Values<T, NoInfer<Input>>) => Result,
  ): Table<
    T,
    K,
    Index,
    Managed,
    App,
    Shown,
    Holds,
    Layout<L['derived'] | [Name, Input, DerivedValue<T, Input, Result>], L['keys']>
  >;
  /**
   * Names the TTL attribute. An item whose attribute is a number of seconds not after `now` counts as absent on every
   * route, though DynamoDB deletes it days later.
   * @example table<Session>(client, 'sessions').convert({ expiresAt: epochSeconds }).key('id').expiring('expiresAt')
   */
  expiring(
    attribute: AnyNames<T, Numeric | null | undefined> | DerivedNames<L['derived'], Numeric | undefined>,
    options?: { readonly now?: (() => Date) | undefined },
  ): Table<T, K, Index, Managed, App, Shown, Holds, L>;
}
