// Programs as users write them around a table. Each compiled on a release, so lines are added here and never changed.
import { type Condition, paths, track } from 'dynamodb-xspec';
import {
  type Extension,
  isoDate,
  type Layout,
  type MergePatch,
  type Page,
  type QueryOptions,
  type Results,
  type StreamChange,
  type StreamRecord,
  type Table,
  type TableOf,
  type TransactionActions,
  type TransactionWrite,
  table,
  timestamps,
  type UnkeyedTable,
  versioned,
} from 'dynamodb-xspec/sdk';

export interface User {
  org: string;
  id: string;
  name: string;
  nickname?: string;
  leftAt: string | null;
  version: number;
}
export interface Visit {
  user: string;
  at: Date;
  page: string;
}
type UserKey = Pick<User, 'org' | 'id'>;
declare const user: User;
declare const visit: Visit;
declare function log(text: string): void;

export const users = table<User>(null as never, 'users').key('org', 'id');
export const indexed = users.index('byName', 'name').use(versioned('version'), timestamps('createdAt', 'updatedAt'));
export const visits = table<Visit>(null as never, 'visits')
  .convert({ at: isoDate })
  .key('user', 'at');
export const derived = table<Visit>(null as never, 'app')
  .convert({ at: isoDate })
  .derive('pk', ['user'], ({ user }) => `USER#${user}`)
  .derive('sk', ['at'], ({ at }) => `VISIT#${at.slice(0, 10)}`)
  .key('pk', 'sk');

// Repository classes.
export class Users {
  constructor(private readonly items: typeof users) {}
  find = (key: UserKey): Promise<User | undefined> => this.items.get(key);
  rename = (key: UserKey, name: string): Promise<User> => this.items.patch(key, { name });
  list = (org: string, options?: QueryOptions<User, never>): Promise<User[]> => this.items.query({ org }, options).toArray();
  leave = (key: UserKey): TransactionWrite => this.items.tx.delete(key);
}
export class Store<T extends { id: string }> {
  constructor(readonly items: Table<T, 'id'>) {}
  put = (item: T): Promise<T> => this.items.put(item);
  again = (item: T): Promise<T | undefined> => this.items.get(this.items.keyOf(item));
  change = (item: T, patch: MergePatch<T>): Promise<T> => this.items.patch(this.items.keyOf(item), patch);
  edit = (item: T): Promise<T> => this.items.modify(this.items.keyOf(item), () => item);
  removeAll = (all: T[]): Promise<void> => this.items.batchWrite({ delete: all.map(this.items.keyOf) });
  where = (condition: Condition<T>): Results<T> => this.items.query(condition);
}
export const keyedBy = <T extends { id: string }>(start: UnkeyedTable<T>) => start.key('id');
export const withLabel = <Name extends 'org' | 'name'>(name: Name) => users.derive('label', [name], () => 'x');
export const relabelled = <Name extends string>(name: Name) => derived.derive(name, ['page'], ({ page }) => page);

// Injected tables.
export const plain: Table<User, 'org' | 'id'> = users;
export const lessKnown: Table<User, 'org' | 'id', 'byName'> = users.index('byName', 'name');
export const short: TableOf<User, UserKey> = indexed;
export const byStoredDate: TableOf<Visit, { user: string; at: string }> = derived;
export const reader: Pick<Table<User, 'org' | 'id'>, 'get' | 'query' | 'scan'> = indexed;
export const actions: TransactionActions<User, 'org' | 'id', never, never> = users.tx;
export const spelt: Table<User, 'pk', never, never, never, User, never, Layout<['pk', 'id', string], ['', 'pk', never, 'id', never]>> = table<User>(
  null as never,
  'users',
)
  .derive('pk', ['id'], ({ id }) => id)
  .key('pk');
export const find: (key: UserKey) => Promise<User | undefined> = users.get;
export const edit: (key: UserKey, change: (user: User) => User) => Promise<User> = users.modify;

// Wrappers.
export const logged: typeof visits = {
  ...visits,
  get(key, options) {
    log(key.at);
    return visits.get(key, options);
  },
  modify(key, change, options) {
    log(key.at);
    return visits.modify(key, change, options);
  },
  keyOf(item) {
    log(item.page);
    return visits.keyOf(item);
  },
  update: (key, all, options) => visits.update(key, all, options),
  delete: (key, options) => visits.delete(key, options),
  batchGet: (keys, options) => visits.batchGet(keys, options),
  batchWrite: (batch, options) => visits.batchWrite(batch, options),
  query: (key, options) => visits.query(key, options),
  tx: { ...visits.tx, delete: (key, options) => visits.tx.delete(key, options) },
};
export const audited: typeof users = {
  ...users,
  async patch(key, changes, options) {
    const patched = await users.patch(key, changes, options);
    log(patched?.id ?? key.id);
    return patched;
  },
};
export const forwarded = (...all: Parameters<typeof derived.patch>) => derived.patch(...all);
export const timeOf = (key: Parameters<typeof visits.get>[0]): string => key.at;
export const timesOf = ({ delete: keys }: Parameters<typeof visits.batchWrite>[0]): string[] => (Array.isArray(keys) ? keys.map((key) => key.at) : []);
export const pageOf = (item: Parameters<typeof derived.keyOf>[0]): string => item.page;
export const someKey: Parameters<typeof users.query>[0] = { org: 'a' };
export const saved = users.save(track(user).update(paths<User>().S('name').set('a')));

// Fakes.
const stored = new Map<string, Visit>();
export const fakeVisits: Pick<typeof visits, 'modify' | 'delete' | 'create' | 'keyOf'> = {
  modify: async (key) => stored.get(key.at) ?? visit,
  delete: async (key: { user: string; at: string }) => stored.get(key.at),
  create: async (item) => item,
  keyOf: ({ user, at }) => ({ user, at: at.toISOString() }),
};
export const fakeUsers: Pick<typeof users, 'patch' | 'put' | 'batchWrite'> = {
  patch: async (key) => ({ ...user, ...key }),
  put: async (item) => item,
  batchWrite: async () => {},
};
declare const write: TransactionWrite;
export const fakeActions: typeof users.tx = {
  put: () => write,
  create: () => write,
  update: () => write,
  patch: () => write,
  save: () => write,
  delete: () => write,
  check: () => write,
  get: users.tx.get,
};

// Fixtures.
export const page: Page<User> = { items: [user], cursor: undefined, scannedCount: 1, consumedCapacity: 0.5 };
export const results: Results<User> = {
  async *pages() {
    yield page;
  },
  async *[Symbol.asyncIterator]() {
    yield user;
  },
  page: async () => ({ items: [user], cursor: undefined }),
  toArray: async () => [user],
  first: async () => user,
  count: async () => 1,
  cursorAt: () => '',
};
export const change: StreamChange<User, User> = {
  key: {},
  expired: false,
  before: undefined,
  after: user,
  changed: () => true,
};
export const record: StreamRecord = { eventName: 'INSERT', dynamodb: { Keys: {} } };
export const patches: [MergePatch<User>, MergePatch<User, 'kept'>] = [{ nickname: null }, { leftAt: null }];
users.patch(user, { leftAt: null, nickname: undefined }, { keepNulls: true });

// Wrappers that add to a call, or forward its parameters.
declare const signal: AbortSignal;
export const withSignal: Pick<typeof users, 'patch' | 'delete'> = {
  patch: (key, patch, options) => users.patch(key, patch, { ...options, signal }),
  delete: (key, options) => users.delete(key, { ...options, signal }),
};
export const forwardedDerive = (...all: Parameters<typeof users.derive>) => users.derive(...all);
export const forwardedDeriveAfterOthers = (...all: Parameters<typeof derived.derive>) => derived.derive(...all);
declare const unkeyed: UnkeyedTable<User>;
export const forwardedFirstDerive = (...all: Parameters<typeof unkeyed.derive>) => unkeyed.derive(...all);

// Generic extensions.
export const partitionOf = async <M extends string>(extension: Extension<M>): Promise<string | undefined> =>
  (await derived.use(extension).get({ pk: 'a', sk: 'b' }))?.pk;
export function keyOfPut<M extends string>(extension: Extension<M>) {
  const [plainItems, derivedItems] = [visits.use(extension), derived.use(extension)];
  return [(item: Parameters<typeof plainItems.put>[0]) => plainItems.keyOf(item), (item: Parameters<typeof derivedItems.put>[0]) => derivedItems.keyOf(item)]
    .length;
}

// A record as a parser types it.
declare const parsed: { eventName: string; dynamodb: { Keys: object; SequenceNumber: string | null } };
export const fromParsed = [users.fromStream(parsed), short.fromStream(parsed)];
