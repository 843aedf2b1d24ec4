// In the types of a table, T is the stored item, K its key names, Index its index names, Managed the attributes that
// extensions fill in, App the codec's object or `never`, Shown the item before `convert`, Holds what indexes hold,
// and L its `Layout`, which takes whatever else the compiler has to know.

import type { Numeric } from '../../../model/values/decimal.js';
import type { Unnamed } from '../../../operands/types/generic.js';
import type { Value } from '../../../operands/types/values.js';
import type { Extension } from '../../extensions/extension.js';
import type { Codec } from '../../mapping/mapping.js';
import type { Item } from '../../support/item.js';
import type { TableCalls } from './calls.js';
import type { CheckedConverters, Converters, Encoded, StoredTypes } from './converters.js';
import type { DefaultValues, OnlyAttributes } from './defaults.js';
import type { Inputs, NotDerived } from './derive.js';
import type { ManagedBy, TakesVersions, VersionVerdicts } from './extensions.js';
import type { FieldOf } from './fields.js';
import type { Holding, OwnItem, WithOptional } from './items.js';
import type { AppOfKind, KindValue, OfKind } from './kinds.js';
import type {
  AnyLayout,
  ComposedFacts,
  Defaults,
  DerivedNames,
  DerivedValue,
  FieldsFor,
  FilledIn,
  HidesDerived,
  Layout,
  NAME,
  NamesIfGeneric,
  VALUE,
  Visible,
  WithDerived,
} from './layout.js';
import type { AnyNames, KeyNames, KeyValue, Names, NamesIn } from './names.js';
import type { Deriving } from './options.js';
import type { CheckedTemplates, Composing, Templates } from './templates.js';

/** A field that may be `null` is allowed, and a write of `null` to it is refused at run time. */
type IndexNames<T, L extends AnyLayout> = Unnamed<
  AnyNames<T, KeyValue | null | undefined> | DerivedIndexNames<L>
>;

type DerivedIndexNames<L extends AnyLayout> = Unnamed<
  DerivedNames<L['derived'], KeyValue | undefined> | NamesIfGeneric<L['derived'][NAME], L['derived'][VALUE]>
>;

/** Any key of an index, for a call that gives its type arguments itself. It has a name to keep a hover short. */
type IndexKey<T, Derived> = KeyNames<AnyNames<T, KeyValue | null | undefined> | Derived>;

type KeyName<T, L extends AnyLayout> = Unnamed<
  | Names<T, KeyValue>
  | DerivedNames<L['derived'], KeyValue>
  | NamesIfGeneric<L['derived'][NAME], L['derived'][VALUE]>
>;

/** A table before `key` and after it. */
interface Stages<T, K extends string, Index extends string, Managed, App, Shown, Holds, L extends AnyLayout> {
  unkeyed: UnkeyedTable<T, Shown, L>;
  keyed: Table<T, K, Index, Managed, App, Shown, Holds, L>;
}

/** The calls that a table has both before `key` and after it. `Stage` says which of the two they return. */
type DerivingCalls<
  Stage extends 'unkeyed' | 'keyed',
  T,
  K extends string,
  Index extends string,
  Managed,
  App,
  Shown,
  Holds,
  L extends AnyLayout,
> = {
  /**
   * Keeps each attribute equal to its template on every write. `{name}` is an attribute as it is stored, and `{name:8}`
   * pads a whole number to 8 digits. A key can then be given by its parts, and a sort key searched by them.
   * @example table<Order>(client, 'app').compose({ pk: 'USER#{user}', sk: 'ORDER#{id}' }).key('pk', 'sk')
   */
  compose<const Given extends Templates & CheckedTemplates<T, Given, L['derived'][NAME]>>(
    templates: Given,
    options?: Composing,
  ): Stages<
    T,
    K,
    Index,
    Managed,
    App,
    Shown,
    Holds,
    Layout<L['derived'] | ComposedFacts<T, Given>, L['keys']>
  >[Stage];
  /**
   * As `derive` without options, but the function is called even if an `optional` input is absent.
   * @example users.derive('live', ['org', 'left'], ({ org, left }) => (left ? undefined : org), { optional: ['left'] })
   */
  derive<
    Name extends string,
    Input extends AnyNames<T, unknown> = never,
    Result extends Value | undefined = string,
    MayLack extends Input = never,
  >(
    name: Name,
    inputs: readonly Input[] & NotDerived<T, Input, L['derived'][NAME]>,
    compute: (
      inputs: Inputs<T, NoInfer<Exclude<Input, MayLack>>> & {
        readonly [N in NoInfer<MayLack>]: FieldOf<T, N> | undefined;
      },
    ) => Result,
    options: Deriving<MayLack>,
  ): Stages<
    T,
    K,
    Index,
    Managed,
    App,
    Shown,
    Holds,
    Layout<
      | L['derived']
      | [Name, Exclude<Input, MayLack>, DerivedValue<T, Exclude<Input, MayLack>, Result>, never, MayLack],
      L['keys']
    >
  >[Stage];
  /**
   * Keeps an attribute equal to a function of others, as they are stored, on every write. It is absent where an
   * input is, or where `compute` gives `undefined`. A derived key can be given by its inputs.
   * @example orders.derive('gsi1pk', ['status'], ({ status }) => (status === 'open' ? 'OPEN' : undefined))
   */
  derive<
    Name extends string,
    Input extends AnyNames<T, unknown> = never,
    Result extends Value | undefined = string,
  >(
    name: Name,
    inputs: readonly Input[] & NotDerived<T, Input, L['derived'][NAME]>,
    compute: (inputs: Inputs<T, NoInfer<Input>>) => Result,
  ): Stages<
    T,
    K,
    Index,
    Managed,
    App,
    Shown,
    Holds,
    Layout<L['derived'] | [Name, Input, DerivedValue<T, Input, Result>], L['keys']>
  >[Stage];
};

/** What `table` returns: a table that has yet to be told its key. */
export interface UnkeyedTable<T, Shown = T, L extends AnyLayout = Layout>
  extends DerivingCalls<'unkeyed', T, never, never, never, never, Shown, never, L>,
    UnkeyedCalls<T, Shown, L> {}

type UnkeyedCalls<T, Shown, L extends AnyLayout> = {
  /**
   * Stores the values at these paths in another form. Items and patches keep the application's type, while
   * conditions, actions and extensions use the stored one.
   * @example table<User>(client, 'users').convert({ createdAt: isoDate }).key('id')
   */
  convert<const C extends Converters>(
    converters: C & CheckedConverters<T, C>,
  ): UnkeyedTable<Encoded<T, StoredTypes<C>>, Shown, L>;
  /**
   * Names the partition key, and the sort key if there is one.
   * @example table<User>(client, 'users').key('org', 'id')
   */
  key<Partition extends KeyName<T, L>, Sort extends KeyName<T, L> = never>(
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
    Layout<
      L['derived'],
      [
        '',
        NoInfer<Partition>,
        NoInfer<Sort>,
        FieldsFor<L['derived'], NoInfer<Partition>>,
        FieldsFor<L['derived'], NoInfer<Sort>>,
      ]
    >
  >;
};

/**
 * Reads and writes the items of one table. It is immutable: `index`, `use` and the like return a new one. To name its
 * type in a parameter, `TableOf` is shorter.
 * @example const users: Table<User, 'org' | 'id'> = table<User>(client, 'users').key('org', 'id')
 */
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
      Managed | L['derived'][NAME],
      App,
      Visible<Shown, L['derived'], Managed>,
      Holds,
      L,
      OwnItem<Shown, App, L['derived']>
    >,
    DerivingCalls<'keyed', T, K, Index, Managed, App, Shown, Holds, L>,
    DescribingCalls<T, K, Index, Managed, App, Shown, Holds, L> {
  /** For the compiler only. */
  readonly '~versions'?: VersionVerdicts<T>;
}

/** The calls that say more about a table with a key. */
type DescribingCalls<
  T,
  K extends string,
  Index extends string,
  Managed,
  App,
  Shown,
  Holds,
  L extends AnyLayout,
> = {
  /**
   * Declares a local or global index. Its partition and sort key are each a name, or an array of up to four.
   * `holds` names what it projects beside the keys, unless that is everything.
   * @example users.index('byEmail', 'email', undefined, { holds: ['name'] })
   */
  index<
    Name extends string,
    const Partition extends KeyNames<IndexNames<T, L>> = KeyNames<IndexNames<T, L>>,
    const Sort extends KeyNames<IndexNames<T, L>> | undefined = never,
    const Held extends readonly (AnyNames<T, unknown> | L['derived'][NAME])[] = never,
  >(
    name: Name,
    partition: Partition,
    sort?: Sort | NoInfer<IndexKey<T, DerivedIndexNames<L>>>,
    options?: {
      /** The attributes that the index projects beside the keys. Leave it out if it projects all. */
      readonly holds?: Held | undefined;
    },
  ): Table<
    T,
    K,
    Index | Name,
    Managed,
    App,
    Shown,
    | Holds
    | NoInfer<[Held] extends [never] ? never : Holding<Name, K | NamesIn<Partition | Held> | NamesIn<Sort>>>,
    Layout<
      L['derived'],
      | L['keys']
      | [
          Name,
          NamesIn<Partition>,
          NamesIn<Sort>,
          FieldsFor<L['derived'], NamesIn<Partition>>,
          FieldsFor<L['derived'], NamesIn<Sort>>,
        ]
    >
  >;
  /**
   * Adds extensions, which then apply to every route, batches and transactions included.
   * @example users.use(versioned('version'), timestamps('createdAt', 'updatedAt'))
   */
  use<const Added extends readonly Extension<string>[]>(
    this: TakesVersions<NoInfer<Added>[number]>,
    ...extensions: Added
  ): Table<T, K, Index, Managed | ManagedBy<Added[number]>, App, Shown, Holds, L>;
  /**
   * Maps the application's objects to items. Keys, paths, patches and projections still speak of the item.
   * @example users.codec({ encode: (user: Account) => user.toItem(), decode: (item) => new Account(item) })
   */
  codec<Decoded>(
    codec: unknown extends Shown
      ? { encode(object: Decoded): object; decode(item: Item): Decoded }
      : Codec<
          Decoded,
          Visible<Shown, L['derived'], Managed>,
          WithOptional<Shown, FilledIn<Managed> | L['derived'][NAME]>
        >,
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
   * Fills in the attributes that a put or a create leaves out, before anything is derived. A function is called once
   * for each item. A `patch` with `upsert` stores those that neither the patch nor the item has.
   * @example orders.defaults({ status: 'open', id: () => crypto.randomUUID() })
   */
  defaults<Given extends DefaultValues<Shown>>(
    values: Given & OnlyAttributes<Shown, Given>,
  ): Table<T, K, Index, Managed | Defaults<keyof Given>, App, Shown, Holds, L>;
  /**
   * Leaves derived attributes out of results and of what `validated` checks, so that a result has your own type.
   * @example const order: Order | undefined = await orders.hideDerived().get({ user, id })
   */
  hideDerived(): Table<T, K, Index, Managed | HidesDerived, App, Shown, Holds, L>;
  /**
   * Names the TTL attribute. An item whose attribute is a number of seconds not after `now` counts as absent on every
   * route, though DynamoDB deletes it days later.
   * @example table<Session>(client, 'sessions').convert({ expiresAt: epochSeconds }).key('id').expiring('expiresAt')
   */
  expiring(
    attribute: AnyNames<T, Numeric | null | undefined> | DerivedNames<L['derived'], Numeric | undefined>,
    options?: {
      /** Gives the current time. The default is the machine's clock. */
      readonly now?: (() => Date) | undefined;
    },
  ): Table<T, K, Index, Managed, App, Shown, Holds, L>;
};
