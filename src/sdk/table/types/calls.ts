// The types of a table's calls. They stand in type literals, since a hover would start with the name of an interface
// and all its type arguments.
//
// table.ts explains the type parameters, but here T and Shown include the derived
// attributes. Own is the item without them, where it is generic, and otherwise `never`.

import type { Tracker } from '../../../changes/track.js';
import type { Path } from '../../../model/path.js';
import type {
  Actions,
  ConditionOn,
  NestedActions,
  PathOperand,
} from '../../../operands/types/expressions.js';
import type { IfGeneric, InCall } from '../../../operands/types/generic.js';
import type { PatchFor } from '../../../operands/types/patches.js';
import type { CheckedPath, Empty } from '../../../operands/types/paths.js';
import type { Paths } from '../../../operands/types/typed.js';
import type { Source } from '../../batches/sources.js';
import type { Outcome } from '../../extensions/extension.js';
import type { Results } from '../../queries/paging/results.js';
import type { ReadableRecord, StreamRecord } from '../../reads/stream.js';
import type { TransactionGet, TransactionWrite } from '../../transactions/actions.js';
import type { ReturnValues } from '../../writes/options.js';
import type { Values } from './fields.js';
import type { AnyProjection, Found, Input, Listed, NewItem, Output } from './items.js';
import type { KeyCondition } from './key-condition.js';
import type { AnyKey, ExactKey, Key, KeyArgument } from './keys.js';
import type { AnyLayout, FieldsFor, FilledIn, Layout } from './layout.js';
import type { ActionsNotChanges, IndexOption, NoSuchIndex } from './mistakes.js';
import type {
  Abortable,
  Bulk,
  Conditional,
  DeleteOptions,
  Existing,
  Expecting,
  ModifyOptions,
  Patching,
  PatchOptions,
  Projecting,
  PutOptions,
  QueryOptions,
  ReadOptions,
  SaveOptions,
  ScanOptions,
  UpdateOptions,
} from './options.js';
import type { Absent, Returned, UnlessNone, Unspecified, Usual } from './returning.js';

/** The function that `modify` takes. */
type Edit<T, Managed, App, Own> = (item: Output<T, App>) => Outcome<Input<T, Managed, App> | Own>;

/** What `save` takes of a tracker. */
type Changes<T, ItemKey> = Pick<Tracker<unknown>, 'isModified'> & {
  readonly original: Partial<ItemKey> & object;
  readonly actions: Actions<T>;
};

/** What `save` resolves to. */
export interface Saved<Result> {
  /** The item as it now stands. If nothing was sent, the item as it was read. */
  readonly item: Result;
  /**
   * Whether the update wrote at, inside or over this path. Without one, whether anything was sent.
   * @example if (saved.wasUpdated('email')) await sendWelcome(saved.item)
   */
  wasUpdated(path?: Path | PathOperand<never>): boolean;
}

/** What `fromStream` resolves to. `T` is the stored item. */
export interface StreamChange<T, Result, StoredKey = object> {
  /** The item's key as it is stored, whatever the stream's view type and the item's kind. */
  readonly key: StoredKey;
  /** Whether DynamoDB deleted the item because its TTL had passed. */
  readonly expired: boolean;
  /** The item before the change, as `get` would have given it. `undefined` if there was none. */
  readonly before: Result | undefined;
  /** The item after the change. `undefined` if it was deleted. */
  readonly after: Result | undefined;
  /**
   * Whether the stored value at this path differs between the two.
   * @example if (change.changed('status')) await notify(change.after)
   */
  changed<const P extends Path>(path: CheckedPath<T, P> | PathOperand<never>): boolean;
}

/** A table's `tx`: actions that do nothing until a transaction takes them. */
export interface TransactionActions<
  T,
  K extends string,
  Managed,
  App,
  Shown = T,
  L extends AnyLayout = Layout,
  Own = never,
> extends TransactionCalls<T, K, Managed, App, Shown, L, Own> {}

type TransactionCalls<T, K extends string, Managed, App, Shown, L extends AnyLayout, Own> = {
  /**
   * Creates or replaces an item.
   * @example users.tx.put(user)
   */
  put(item: NewItem<Shown, Managed, App, Own>, options?: Conditional<T>): TransactionWrite;
  /**
   * Creates an item that must be new. Otherwise its reason's code is `item-exists`.
   * @example users.tx.create(user)
   */
  create(item: NewItem<Shown, Managed, App, Own>): TransactionWrite;
  /**
   * Changes an item, or creates it.
   * @example users.tx.update(key, users.paths.N('visits').add(1))
   */
  update<Call extends string = 'direct', Changed extends Empty = Empty, Length extends Empty = never>(
    key: AnyKey<T, Shown, K, L, NoInfer<Call>>,
    actions: ActionsNotChanges<T, Changed> | NestedActions<T, Length>,
    options?: Expecting<T>,
  ): TransactionWrite;
  /**
   * Applies a JSON Merge Patch, as `patch` does. Where that takes the stored item, the transaction reads it first.
   * @example users.tx.patch(key, { profile: { city: 'Oslo' } })
   */
  patch<Keep extends boolean = false, Call extends string = 'direct'>(
    key: AnyKey<T, Shown, K, L, NoInfer<Call>>,
    patch: PatchFor<Shown, NoInfer<Keep>, NoInfer<Call>>,
    options?: Patching<T, Keep>,
  ): TransactionWrite;
  /**
   * Makes a tracker's changes. Without any, it only checks the version and the condition.
   * @example users.tx.save(track(user).update(N('visits').add(1)))
   */
  save(changes: Changes<T, KeyArgument<T, K, L>>, options?: Conditional<T> & Existing): TransactionWrite;
  /**
   * Deletes an item, if it is there.
   * @example users.tx.delete(key, { mustExist: true })
   */
  delete<Call extends string = 'direct'>(
    key: AnyKey<T, Shown, K, L, NoInfer<Call>>,
    options?: Expecting<T>,
  ): TransactionWrite;
  /**
   * Cancels the transaction unless the condition holds on this item.
   * @example users.tx.check(key, users.paths.S('status').eq('active'))
   */
  check<Call extends string = 'direct'>(
    key: AnyKey<T, Shown, K, L, NoInfer<Call>>,
    condition: ConditionOn<T>,
  ): TransactionWrite;
  /**
   * Reads an item, for `transactGet`.
   * @example const [user] = await transactGet([users.tx.get(key)])
   */
  get<const Ps extends AnyProjection<T> = never, Call extends string = 'direct'>(
    key: AnyKey<T, Shown, K, L, NoInfer<Call>>,
    options?: Projecting<T, Ps>,
  ): TransactionGet<Found<Shown, App, NoInfer<Ps>>>;
};

export type TableCalls<
  T,
  K extends string,
  Index extends string,
  Managed,
  App,
  Shown,
  Holds,
  L extends AnyLayout,
  Own,
> = {
  /**
   * `paths<T>()` for the stored item.
   * @example users.paths.N('visits').add(1)
   */
  readonly paths: Paths<T>;
  /**
   * The stored key of an item, or of any object that has the fields of its key.
   * @example await users.delete(users.keyOf(user))
   */
  keyOf<Call extends string = 'direct'>(
    item:
      | Input<Shown, Managed, App>
      | IfGeneric<Managed, Input<Shown, FilledIn<Managed>, App>>
      | Own
      | InCall<Call, Values<Shown, FieldsFor<L['derived'], K>>>,
  ): ExactKey<T, K> & Key<T, K>;

  /**
   * The item, or `undefined` if there is none.
   * @example const user = await users.get(key, { consistentRead: true })
   */
  get<const Ps extends AnyProjection<T> = never, Call extends string = 'direct'>(
    key: AnyKey<T, Shown, K, L, NoInfer<Call>>,
    options?: ReadOptions<T, Ps>,
  ): Promise<Found<Shown, App, NoInfer<Ps>> | undefined>;
  /**
   * Creates or replaces an item. Resolves to the item as stored, or with `ALL_OLD` to the one that it replaced.
   * @example await users.put({ ...user, name: 'Ada' })
   */
  put<R extends 'ALL_OLD' | undefined | Unspecified = undefined>(
    item: NewItem<Shown, Managed, App, Own>,
    options?: PutOptions<T, R>,
  ): Promise<Output<Shown, App> | Absent<NoInfer<R>>>;
  /**
   * Creates an item that must be new. Otherwise the error is `item-exists`.
   * @example const user = await users.create({ org, id, name: 'Ada' })
   */
  create(item: NewItem<Shown, Managed, App, Own>, options?: Abortable): Promise<Output<Shown, App>>;
  /**
   * Changes an item, or creates it unless a condition forbids that. Resolves to the new item, by default.
   * @example await users.update(key, users.paths.N('visits').add(1), { mustExist: true })
   */
  update<
    R extends ReturnValues = 'ALL_NEW',
    Call extends string = 'direct',
    Changed extends Empty = Empty,
    Length extends Empty = never,
  >(
    key: AnyKey<T, Shown, K, L, NoInfer<Call>>,
    actions: ActionsNotChanges<T, Changed> | NestedActions<T, Length>,
    options?: UpdateOptions<T, R>,
  ): Promise<Returned<Shown, App>[NoInfer<R>]>;
  /**
   * Applies a JSON Merge Patch to an item that must exist, in one atomic write: objects merge at any depth,
   * `null` removes, and anything else replaces. Resolves to the new item.
   * @example await users.patch(key, { profile: { city: 'Oslo' }, nickname: null })
   */
  patch<
    Keep extends boolean = false,
    R extends string | undefined | Usual = undefined,
    Call extends string = 'direct',
  >(
    key: AnyKey<T, Shown, K, L, NoInfer<Call>>,
    patch: PatchFor<Shown, NoInfer<Keep>, NoInfer<Call>>,
    options?: PatchOptions<T, Keep, R>,
  ): Promise<UnlessNone<NoInfer<R>, Output<Shown, App>>>;
  /**
   * Reads the item, lets `change` alter it or return a new one, and writes the difference. Where another writer came
   * between, it starts over, so `change` may run several times. Resolves to the new item.
   * @example await users.modify(key, (user) => { user.tags = user.tags.filter((tag) => tag !== 'trial'); })
   */
  modify<Call extends string = 'direct'>(
    key: AnyKey<T, Shown, K, L, NoInfer<Call>>,
    change: Edit<Shown, Extract<Managed, string>, App, Own | IfGeneric<Managed, Input<Shown, Managed, App>>>,
    options?: ModifyOptions<T>,
  ): Promise<Output<Shown, App>>;
  /**
   * Deletes an item. Resolves to the old item, or `undefined` if there was none. If you rely on that, pass
   * `returnValues: 'ALL_OLD'`, so that a lost reply is an error and does not pass for a missing item.
   * @example await users.delete(key, { condition: users.paths.S('status').eq('banned') })
   */
  delete<R extends 'ALL_OLD' | 'NONE' | undefined | Usual = undefined, Call extends string = 'direct'>(
    key: AnyKey<T, Shown, K, L, NoInfer<Call>>,
    options?: DeleteOptions<T, R>,
  ): Promise<UnlessNone<NoInfer<R>, Output<Shown, App>> | undefined>;
  /**
   * Sends a tracker's changes as one update, or nothing if there are none. The tracker keeps them: track the
   * result to go on.
   * @example const { item } = await users.save(track(user).update(N('visits').add(1)))
   */
  save(
    changes: Changes<T, KeyArgument<T, K, L>>,
    options?: SaveOptions<T>,
  ): Promise<Saved<Output<Shown, App>>>;

  /**
   * Reads one partition in sort key order. Pass the partition key or its inputs, and if you like the first inputs of
   * the sort key, of which the last may be a range. A key condition works too.
   * @example await orders.query({ user, placedAt: { ge: monday, lt: friday } }).toArray()
   */
  query<
    const Ps extends AnyProjection<T> = never,
    I extends Index | NoSuchIndex = never,
    Whole extends boolean = false,
    const Given extends object = object,
  >(
    keyCondition: KeyCondition<Given, T, Shown, L, I>,
    options?: QueryOptions<T, IndexOption<I, Index>, Ps, Whole>,
  ): Results<Listed<Shown, App, NoInfer<Ps>, Holds, NoInfer<Extract<I, string>>, NoInfer<Whole>>>;
  /**
   * Every item, in no order.
   * @example for await (const user of users.scan({ filter: users.paths.N('age').ge(18) })) console.log(user.id)
   */
  scan<
    const Ps extends AnyProjection<T> = never,
    I extends Index | NoSuchIndex = never,
    Whole extends boolean = false,
  >(
    options?: ScanOptions<T, IndexOption<I, Index>, Ps, Whole>,
  ): Results<Listed<Shown, App, NoInfer<Ps>, Holds, NoInfer<Extract<I, string>>, NoInfer<Whole>>>;

  /**
   * Any number of items, in the order in which you passed the keys, with `undefined` for a miss.
   * @example const [ada, bo] = await users.batchGet([adaKey, boKey])
   */
  batchGet<const Ps extends AnyProjection<T> = never, Call extends string = 'direct'>(
    keys: Source<AnyKey<T, Shown, K, L, NoInfer<Call>>>,
    options?: ReadOptions<T, Ps> & Bulk,
  ): Promise<(Found<Shown, App, NoInfer<Ps>> | undefined)[]>;
  /**
   * Any number of puts, then deletes. Of writes to one item, the last wins. It is not atomic:
   * if it stops early, `batch-incomplete` tells what was not written.
   * @example await users.batchWrite({ put: [ada, bo], delete: [oldKey] })
   */
  batchWrite<Call extends string = 'direct'>(
    batch: {
      /** The items to put. */
      readonly put?: Source<NewItem<Shown, Managed, App, Own>> | undefined;
      /** The keys to delete, which is done after the puts. */
      readonly delete?: Source<AnyKey<T, Shown, K, L, NoInfer<Call>>> | undefined;
    },
    options?: Abortable & Bulk,
  ): Promise<void>;

  /**
   * Reads a record of this table's stream, as Lambda gets it, or once it is unwrapped from a Kinesis record.
   * @example const { after, changed } = await users.fromStream(record)
   */
  fromStream<Call extends string = 'direct'>(
    record: StreamRecord | InCall<Call, ReadableRecord>,
  ): Promise<StreamChange<T, Output<Shown, App>, ExactKey<T, K> & Key<T, K>>>;

  /**
   * Makes actions for `transactWrite` and `transactGet`.
   * @example await transactWrite([users.tx.create(user), invites.tx.delete(inviteKey)])
   */
  readonly tx: TransactionActions<T, K, Managed, App, Shown, L, Own>;
};
