// Names for the types that a table takes and gives. `Parameters<…>` of a method changes whenever its signature does.

import type { KeyArgument, OtherKeys } from './keys.js';
import type { Visible, WithDerived } from './layout.js';
import type { Table } from './table.js';

/**
 * The item that a table's `create` resolves to.
 * @example async function place(input: InputOf<typeof orders>): Promise<ItemOf<typeof orders>>
 */
export type ItemOf<Items extends { create(item: never): unknown }> = Awaited<ReturnType<Items['create']>>;

/**
 * What a table's `create` takes: an item, in which the attributes that the table fills in are optional.
 * @example const input: InputOf<typeof orders> = { user, id, cents: 450 }
 */
export type InputOf<Items extends { create(item: never): unknown }> = Parameters<Items['create']>[0];

/**
 * The key that a table's `get` takes: by its inputs or as it is stored, and with a converted value in either form.
 * @example const find = (key: KeyOf<typeof orders>) => orders.get(key)
 */
export type KeyOf<Items extends { get(key: never): unknown }> =
  Items extends Table<
    infer T,
    infer K,
    infer _Index,
    infer Managed,
    infer _App,
    infer Shown,
    infer _Holds,
    infer L
  >
    ?
        | KeyArgument<WithDerived<T, L['derived']>, K, L>
        | OtherKeys<WithDerived<T, L['derived']>, Visible<Shown, L['derived'], Managed>, K, L>
    : Parameters<Items['get']>[0];
