// Programs that compiled on 21a8532. Lines are added here and never changed.
import {
  type Action,
  type Actions,
  type Condition,
  ExpressionSpecBuilder,
  M,
  mergePatch,
  N,
  type Paths,
  paths,
  remove,
  S,
  setAll,
  track,
} from 'dynamodb-xspec';
import {
  type Collection,
  type CollectionEntry,
  type CollectionResults,
  collection,
  type Extension,
  isoDate,
  type Results,
  type StreamRecord,
  type Table,
  type TableOf,
  type TableOptions,
  type TransactionWrite,
  table,
  timestamps,
  type UnkeyedTable,
  versioned,
  type Write,
} from 'dynamodb-xspec/sdk';

export interface Order {
  type: 'order';
  user: string;
  id: string;
  shop: string;
  status: 'open' | 'paid';
  cents: number;
  placedAt: Date;
  note?: string;
  version?: number;
}
export interface User {
  type: 'user';
  user: string;
  name: string;
  age?: number;
  tags: Set<string>;
  profile?: { city?: string };
}
type OrderKey = Pick<Order, 'user' | 'id'>;
declare const order: Order;
declare const user: User;
declare const signal: AbortSignal;
declare const write: TransactionWrite;
declare function log(text: string): void;

const options: TableOptions = { numbers: 'rounded', explain: true, onRequest: ({ operation }) => log(operation) };
export const start = table<Order>(null as never, 'app', options).convert({ placedAt: isoDate });
export const composed = start
  .compose({ pk: 'USER#{user}', sk: 'ORDER#{id}' })
  .key('pk', 'sk')
  .only('type', 'order')
  .compose({ gsi1pk: 'SHOP#{shop}', gsi1sk: '{status}#{cents:8}' })
  .index('gsi1', 'gsi1pk', 'gsi1sk');
export const orders = composed.defaults({ type: 'order', status: 'open', placedAt: () => new Date() }).hideDerived();
export const users = table<User>(null as never, 'app')
  .compose({ pk: 'USER#{user}', sk: 'PROFILE' })
  .key('pk', 'sk')
  .only('type', 'user');
export const account = collection({ users, orders });

// Services around compose and defaults.
export const place = (key: OrderKey): Promise<Order> => orders.create({ ...key, shop: 'oslo', cents: 1 });
export const find = (key: OrderKey): Promise<Order | undefined> => orders.get(key);
export const byStoredKey = async (): Promise<string | undefined> => (await composed.get({ pk: 'USER#a', sk: 'ORDER#1' }))?.gsi1sk;
export const large = (shop: string, least?: number): Results<Order> => orders.query({ shop, status: 'paid', cents: { ge: least } }, { index: 'gsi1' });
export const after = (user: string, id: string | undefined): Results<Order> => orders.query({ user, id: { gt: id } });
export const starting = (user: string): Results<Order> => orders.query({ user, sk: { beginsWith: 'ORDER#1' } });
export const pay = (any: TableOf<Order, OrderKey>, key: OrderKey): Promise<Order> => any.patch(key, { status: 'paid' });
export const paid = pay(orders, order);
export const ownedBy = <T extends { user: string; id: string }>(prefix: string) =>
  table<T>(null as never, 'app')
    .compose({ pk: 'USER#{user}', sk: `${prefix}#{id}` })
    .key('pk', 'sk');
export const withUser = <T extends { user: string }>(unkeyed: UnkeyedTable<T>) => unkeyed.compose({ pk: 'USER#{user}' }).key('pk');
export const either = Math.random() < 0.5 ? start.key('user', 'id') : start.key('user', 'id');

// Collections.
export async function overview(user: string): Promise<[User | undefined, Order[]]> {
  const groups = await account.query({ user }, { descending: true, limit: 10 }).grouped();
  return [groups.users[0], groups.orders];
}
export async function cents(shop: string): Promise<number[]> {
  const entries = await account.query({ shop }, { index: 'gsi1' }).toArray();
  return entries.flatMap((entry) => (entry.kind === 'orders' ? [entry.item.cents] : []));
}
export const byStoredSortKey = account.query({ pk: 'USER#a', sk: { beginsWith: 'ORDER#' } });
export const injected: Collection<{ users: typeof users; orders: typeof orders }> = account;
export const collect = <Tables extends Record<string, typeof orders>>(tables: Tables): Collection<Tables> => collection(tables);
export const forwardedCollection = (...all: Parameters<typeof collection<{ users: typeof users }>>) => collection(...all);
export const kindOf = (entry: CollectionEntry<{ orders: Order; users: User }>): 'orders' | 'users' => entry.kind;
declare const found: CollectionResults<{ users: User; orders: Order }>;
export const fakeAccount: { query(key: { user: string }): Pick<typeof found, 'count'> } = account;
export const loggedAccount: typeof account = {
  query: (key, options) => account.query(key, options),
  scan: (options) => account.scan(options),
};

// Extensions, generic ones too.
export const audit = <Name extends string>(name: Name): Extension<Name> => ({
  beforeWrite: (write: Write) => (write.operation === 'put' ? { ...write, item: { ...write.item, [name]: 'x' } } : undefined),
});
export const stamped = orders.use(audit('note'), versioned('version'), timestamps('createdAt', 'updatedAt'));
export const extended = <Managed extends string>(extension: Extension<Managed>) => orders.use(extension);
export const extendedWithAll = (...all: Extension[]) => users.use(...all);
export const standard = <T extends { id: string }>(items: Table<T, 'id'>) => items.use(timestamps('createdAt', 'updatedAt'));

// Wrappers that forward the parameters of each method.
export const wrapped = {
  keyOf: (...all: Parameters<typeof orders.keyOf>) => orders.keyOf(...all),
  get: (...all: Parameters<typeof orders.get>) => orders.get(...all),
  put: (...all: Parameters<typeof orders.put>) => orders.put(...all),
  create: (...all: Parameters<typeof orders.create>) => orders.create(...all),
  update: (...all: Parameters<typeof orders.update>) => orders.update(...all),
  patch: (...all: Parameters<typeof orders.patch>) => orders.patch(...all),
  modify: (...all: Parameters<typeof orders.modify>) => orders.modify(...all),
  delete: (...all: Parameters<typeof orders.delete>) => orders.delete(...all),
  save: (...all: Parameters<typeof orders.save>) => orders.save(...all),
  query: (...all: Parameters<typeof users.query>) => users.query(...all),
  scan: (...all: Parameters<typeof orders.scan>) => orders.scan(...all),
  batchGet: (...all: Parameters<typeof orders.batchGet>) => orders.batchGet(...all),
  batchWrite: (...all: Parameters<typeof orders.batchWrite>) => orders.batchWrite(...all),
  fromStream: (...all: Parameters<typeof orders.fromStream>) => orders.fromStream(...all),
  index: (...all: Parameters<typeof orders.index>) => orders.index(...all),
  use: (...all: Parameters<typeof orders.use>) => orders.use(...all),
  codec: (...all: Parameters<typeof orders.codec>) => orders.codec(...all),
  only: (...all: Parameters<typeof orders.only>) => orders.only(...all),
  compose: (...all: Parameters<typeof orders.compose>) => orders.compose(...all),
  defaults: (...all: Parameters<typeof orders.defaults>) => orders.defaults(...all),
  hideDerived: (...all: Parameters<typeof orders.hideDerived>) => orders.hideDerived(...all),
  expiring: (...all: Parameters<typeof orders.expiring>) => orders.expiring(...all),
  key: (...all: Parameters<typeof start.key>) => start.key(...all),
  queryAccount: (...all: Parameters<typeof account.query>) => account.query(...all),
  scanAccount: (...all: Parameters<typeof account.scan>) => account.scan(...all),
};
export const wrappedActions = {
  put: (...all: Parameters<typeof orders.tx.put>) => orders.tx.put(...all),
  create: (...all: Parameters<typeof orders.tx.create>) => orders.tx.create(...all),
  update: (...all: Parameters<typeof orders.tx.update>) => orders.tx.update(...all),
  patch: (...all: Parameters<typeof orders.tx.patch>) => orders.tx.patch(...all),
  save: (...all: Parameters<typeof orders.tx.save>) => orders.tx.save(...all),
  delete: (...all: Parameters<typeof orders.tx.delete>) => orders.tx.delete(...all),
  check: (...all: Parameters<typeof orders.tx.check>) => orders.tx.check(...all),
  get: (...all: Parameters<typeof orders.tx.get>) => orders.tx.get(...all),
};
export const calls = [
  wrapped.get({ user: 'a', id: '1' }),
  wrapped.create({ user: 'a', id: '1', shop: 's', cents: 1 }),
  wrapped.update({ user: 'a', id: '1' }, orders.paths.N('cents').add(1), { mustExist: true }),
  wrapped.patch({ user: 'a', id: '1' }, { note: null }, { returnValues: 'NONE' }),
  users.save(track(user).update(N('age').add(1)), { signal }),
  wrapped.query({ user: 'a' }, { limit: 1 }),
];
export const silent: Promise<undefined> = orders.patch({ user: 'a', id: '1' }, {}, { returnValues: 'NONE' });
export const typed: typeof orders = {
  ...orders,
  update: (key, actions, options) => orders.update(key, actions, { ...options, signal }),
  save: (changes, options) => orders.save(changes, { ...options, signal }),
  patch: (key, patch, options) => orders.patch(key, patch, options),
  query: (key, options) => orders.query(key, { ...options, signal }),
  tx: { ...orders.tx, save: () => write, update: (key, actions, options) => orders.tx.update(key, actions, options) },
};
export const auditedPatch: Pick<typeof users, 'patch'> = {
  async patch(key, patch, options) {
    const patched = await users.patch(key, patch, options);
    log(patched.name);
    return patched;
  },
};
declare const plainUsers: Table<User, 'user'>;
declare function inspect(actions: Actions<User>): void;
declare function inspectKey(key: Parameters<typeof orders.query>[0]): void;
export const inspecting: typeof plainUsers = {
  ...plainUsers,
  update(key, actions, options) {
    inspect(actions);
    log(new ExpressionSpecBuilder<User>().addUpdate(actions, N('age').add(1)).toString());
    return plainUsers.update(key, actions, options);
  },
  tx: { ...plainUsers.tx, update: (key, actions: Actions<User>) => plainUsers.tx.update(key, actions) },
};
export const annotatedQuery: Pick<typeof users, 'query'> = { query: (key: Condition<User>, options) => users.query(key, options) };
export const inspectedQuery = (key: Parameters<typeof orders.query>[0]) => inspectKey(key);
export const asFunction: (key: { user: string }, actions: Actions<User>) => Promise<User> = plainUsers.update;
export const queryOfUser: (key: { user: string }) => Results<Order> = orders.query;
export const updateWith = <A extends Action<User>[]>(all: A) => plainUsers.update({ user: 'a' }, all);
export const updateAny = <T extends { id: string }>(items: Table<T, 'id'>, item: T, all: Actions<T>) => items.update(items.keyOf(item), all);
export const queryGenericKey = <Key extends { user: string }>(key: Key) => users.query(key);
export const inferred = [plainUsers.update({ user: 'a' }, remove('age')), plainUsers.update({ user: 'a' }, signal.aborted ? [] : JSON.parse(''))];
export const explicit = plainUsers.update<'NONE'>({ user: 'a' }, N('age').add(1), { returnValues: 'NONE' });
export const sequenceOf = (record: StreamRecord): string | undefined => record.dynamodb?.SequenceNumber;

// The builder.
const typedPaths: Paths<User> = paths<User>();
export const specOf = (actions: Action<User>[], condition?: Condition<User>) =>
  new ExpressionSpecBuilder<User>().addUpdate(actions).withCondition(condition).buildForUpdate();
export const actions: Action[] = [...setAll({ a: 1 }), ...mergePatch({ b: { c: null } }), ...M('m').setAll({ d: 1 }), N('n').add(1)];
export const ofAll: Action[] = [{ a: 1 }, { b: 2 }].flatMap(setAll);
export const ofAllTyped: Action<User>[] = [{ name: 'a' }, { age: 2 }].flatMap(typedPaths.setAll);
export const ofAllInside: Action<User>[] = [{ city: 'a' }].flatMap((fields) => typedPaths.M('profile').setAll(fields));
export const forwardedSetAll = (...all: Parameters<typeof typedPaths.setAll>) => typedPaths.setAll(...all);
export const forwardedIn = (...all: Parameters<ReturnType<typeof S>['in']>) => S('a').in(...all);
export const oneOf = (names: readonly string[]): Condition<User>[] => [typedPaths.S('name').in(names), typedPaths.S('name').in('a', 'b')];
export const fakeSetAll: typeof setAll = () => [];
export const fakePaths: Pick<Paths<User>, 'setAll' | 'remove'> = { setAll: () => [], remove: typedPaths.remove };
let grown = setAll({ a: 1 });
grown = grown.concat(N('n').add(1));
grown = [N('n').add(1)];
grown.push(...grown.filter(Boolean));
export const merged: ReturnType<typeof mergePatch> = [];
