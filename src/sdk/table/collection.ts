// `collection`, and its types.

import { isObject, isPlainObject } from '../../model/javascript.js';
import { refuseExtra } from '../../operands/extra.js';
import type { ConditionOn } from '../../operands/types/expressions.js';
import type { Inferring, Matching, Unnamed } from '../../operands/types/generic.js';
import { collectionCalls } from '../queries/collections/read.js';
import type { Results } from '../queries/paging/results.js';
import { checkOptions } from '../support/options.js';
import type { Either, Exactly, FieldOf, Values } from './types/fields.js';
import type { Listed } from './types/items.js';
import type { CheckedObject } from './types/key-condition.js';
import type {
  INDEX,
  KeyFact,
  PARTITION,
  PARTITION_INPUTS,
  SORT,
  SORT_INPUTS,
  Visible,
  WithDerived,
} from './types/layout.js';
import type { IndexOption, NoSuchIndex } from './types/mistakes.js';
import type { QueryOptions, ScanOptions } from './types/options.js';
import type { QueryValues, Searched } from './types/query-object.js';
import type { Table } from './types/table.js';

/** The facts of a table that a collection needs. `I` and `Whole` are the options `index` and `whole` of a read. */
type Member<Each, I, Whole> =
  Each extends Table<
    infer T,
    infer _K,
    infer Index,
    infer Managed,
    infer App,
    infer Shown,
    infer Holds,
    infer L
  >
    ? {
        stored: WithDerived<T, L['derived']>;
        index: Index;
        partition: Partition<WithDerived<T, L['derived']>, Shown, L['keys'], [I] extends [never] ? '' : I>;
        sortInputs: SortInputs<L['keys'], [I] extends [never] ? '' : I>;
        byParts: QueryValues<WithDerived<T, L['derived']>, Shown, L['derived'], L['keys'], I>;
        result: Listed<Visible<Shown, L['derived'], Managed>, App, never, Holds, I, Whole>;
      }
    : never;

/** A partition, as it is stored or by its inputs, and perhaps the sort key as it is stored. */
type Partition<T, Shown, Fact extends KeyFact, I> = Fact extends unknown
  ? I extends Fact[INDEX]
    ? string extends Fact[INDEX]
      ? object
      :
          | Exactly<Either<T, Shown>, Fact[PARTITION_INPUTS]>
          | ((Values<T, Fact[PARTITION]> | Values<Either<T, Shown>, Fact[PARTITION_INPUTS]>) & {
              readonly [N in Fact[SORT]]?: FieldOf<T, N> | Searched<T, T, N>;
            })
    : never
  : never;

/** The inputs of a sort key, as a tuple of one union. A member that lacks the index has no tuple. */
type SortInputs<Fact extends KeyFact, I> = Fact extends { readonly 0: I }
  ? [Exclude<Fact[SORT_INPUTS], Fact[SORT] | Fact[PARTITION_INPUTS]>]
  : never;

/** The inputs that some members' sort keys have, and others lack. */
type Unshared<Each extends [string], All = Each[0]> = Each extends unknown ? Exclude<All, Each[0]> : never;

/** A partition, and those first inputs of the sort key that all members have. */
type ByParts<Tables, I> = OfAny<Tables, 'byParts', I> & {
  readonly [Name in Unshared<Extract<OfAny<Tables, 'sortInputs', I>, [string]>>]?: never;
};

type ObjectOf<Tables, I> = Unnamed<
  OfAny<Tables, 'partition', Extract<I, string>> | ByParts<Tables, Extract<I, string>>
>;

/** As a table's `KeyConditionFor`, for the members of a collection. */
export type SharedKeyCondition<Given, Tables, I> = (Given extends unknown
  ? {
      type: object extends Given
        ? ObjectOf<Tables, I> | ConditionOn<OfAny<Tables, 'stored'>>
        : Given extends { readonly '~xspec': unknown }
          ? ConditionOn<OfAny<Tables, 'stored'>>
          : NoSuchIndex extends I
            ? object
            : CheckedObject<Given, ObjectOf<Tables, I>>;
    }
  : never)['type'];

/** As a table's `IfIndexIsGeneric`, for the members of a collection. */
export type SharedIfIndexIsGeneric<Tables, I, All = I> = (I extends All
  ? never
  : { type: ObjectOf<Tables, All> })['type'];

type OfAny<
  Tables,
  Fact extends 'stored' | 'index' | 'partition' | 'sortInputs' | 'byParts',
  I = never,
> = Member<Tables[keyof Tables], I, false>[Fact];

type ItemsOf<Tables, I, Whole> = Unnamed<{
  [Kind in keyof Tables]: Member<Tables[Kind], I, Whole>['result'];
}>;

/** One result of a collection: the name of a member, and an item as that member reads it. */
export type CollectionEntry<Items> = {
  [Kind in keyof Items]: { readonly kind: Kind; readonly item: Items[Kind] };
}[keyof Items];

type CollectionPage<Items> = {
  items: CollectionEntry<Items>[];
  cursor: string | undefined;
  groups: { -readonly [Kind in keyof Items]: Items[Kind][] };
};

/** The results of a collection's query or scan. `Items` has the type of each member's items. */
export interface CollectionResults<Items> extends Results<CollectionEntry<Items>> {
  /** As a table's `page`. `groups` has the same items, in an array for each member. */
  page(): Promise<CollectionPage<Items>>;
  /**
   * All results, up to `limit`, in an array for each member.
   * @example const { users: [user], orders } = await account.query({ user: 'ada' }).grouped()
   */
  grouped(): Promise<{ -readonly [Kind in keyof Items]: Items[Kind][] }>;
}

/** What `collection` returns. It only reads. `Default` is the index of a read that names none. */
export interface Collection<Tables, Default extends OfAny<Tables, 'index'> = never>
  extends CollectionCalls<Tables, Default> {}

/** A type literal, since a hover would start with the name of an interface and all its tables. */
type CollectionCalls<Tables, Default extends OfAny<Tables, 'index'>> = {
  /**
   * The items of all members in one partition, in sort key order. The object gives the partition as it is stored, or by
   * the inputs of any member. It may add the first inputs of the sort key, as far as all the members' templates agree.
   * @example for await (const { kind, item } of account.query({ shop }, { index: 'gsi1' })) console.log(kind, item)
   */
  query<
    I extends OfAny<Tables, 'index'> | NoSuchIndex = Default,
    Whole extends boolean = false,
    const Given extends object = object,
  >(
    keyCondition: Matching<
      Given,
      Inferring<Given>,
      SharedKeyCondition<Given, Tables, I> | SharedIfIndexIsGeneric<Tables, I>
    >,
    options?: Omit<
      QueryOptions<OfAny<Tables, 'stored'>, IndexOption<I, OfAny<Tables, 'index'>>, never, Whole>,
      'projection'
    >,
  ): CollectionResults<ItemsOf<Tables, NoInfer<Extract<I, string>>, NoInfer<Whole>>>;
  /**
   * The items of all members, in no order.
   * @example const { users, orders } = await account.scan().grouped()
   */
  scan<I extends OfAny<Tables, 'index'> | NoSuchIndex = Default, Whole extends boolean = false>(
    options?: Omit<
      ScanOptions<OfAny<Tables, 'stored'>, IndexOption<I, OfAny<Tables, 'index'>>, never, Whole>,
      'projection'
    >,
  ): CollectionResults<ItemsOf<Tables, NoInfer<Extract<I, string>>, NoInfer<Whole>>>;
};

/** The options of `collection`. */
export interface CollectionOptions<Index> {
  /** The index of every query and scan that does not name one. */
  readonly index?: Index | undefined;
}

/**
 * Reads several kinds of item with one query. The members are tables with `only`, of one DynamoDB table. Each item goes
 * to the member whose `only` takes it, and is read as that member would read it.
 * @example const { users: [user], orders: theirs } = await collection({ users, orders }).query({ user: 'ada' }).grouped()
 */
export function collection<
  Tables extends { readonly [Kind in keyof Tables]: { readonly only: unknown } },
  Default extends OfAny<Tables, 'index'> = never,
>(
  tables: Tables,
  options: CollectionOptions<Default> = {},
  ...extra: []
): Collection<Tables, NoInfer<Default>> {
  // A second object of tables is no object of options, and gets a message of its own.
  const hasOptions = isPlainObject(options) && !Object.values(options).some(isObject);
  if (hasOptions) checkOptions('collection', options, ['index'], extra);
  else refuseExtra('collection', [options, ...extra], 'Put all the tables into one object');
  return collectionCalls(tables, hasOptions ? options : {}) as Collection<Tables, Default>;
}
