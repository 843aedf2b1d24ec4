// Programs that compiled on 21f2f8d. Lines are added here and never changed.
import * as x from 'dynamodb-xspec';
import { type Action, type Actions, type Condition, type Paths, paths, XspecError } from 'dynamodb-xspec';
import * as sdk from 'dynamodb-xspec/sdk';
import { isoDate, type MergePatch, type Results, type Table, type TableOf, table } from 'dynamodb-xspec/sdk';

export interface Post {
  user: string;
  at: string;
  title: string;
  views: number;
  note?: string;
  tags: Set<string>;
  log: string[];
  meta: { lang?: string };
  editedAt?: Date;
}
export type Parcel = { depot: string; id: string } & ({ state: 'stored'; shelf: number } | { state: 'out'; courier: string });
export interface Account {
  id: string;
  pay: { kind: 'card'; last4: string } | { kind: 'bank'; iban: string };
}
declare const post: Post;
declare const signal: AbortSignal;
declare const write: sdk.TransactionWrite;
declare const more: Action<Post>;
declare function log(text: string | undefined): void;
declare function count(number: number | undefined): void;

export const start = table<Post>(null as never, 'app').convert({ editedAt: isoDate });
export const plain = table<Post>(null as never, 'posts').key('user', 'at');
export const posts = start.compose({ pk: 'U#{user}', sk: 'P#{at}' }).key('pk', 'sk').compose({ g: 'T#{title}' }).index('byTitle', 'g', 'views');
export const parcels = table<Parcel>(null as never, 'parcels').key('depot', 'id');
export const accounts = table<Account>(null as never, 'accounts').key('id');
export const both = sdk.collection({ parcels: parcels.only('state', 'out') });

// Errors, narrowed by `in`.
declare const error: XspecError;
export const failedTerms = 'failed' in error ? error.failed.map(({ term }) => term) : [];
export const failedItem: Record<string, unknown> | undefined = 'item' in error ? error.item : undefined;
export const reasonCodes = 'reasons' in error ? error.reasons.map(({ code }) => code) : [];
export const unprocessed: object = 'unprocessed' in error ? error.unprocessed : [];
export const token: string | undefined = 'token' in error ? error.token : undefined;
export const written: boolean | undefined = 'written' in error ? error.written : undefined;
export const writtenCode: 'invalid-item' | undefined = 'written' in error ? error.code : undefined;
export const faultyKey: Record<string, unknown> | undefined = 'key' in error ? error.key : undefined;
export const position: number | undefined = 'position' in error ? error.position : undefined;
export const taken: number | undefined = 'taken' in error ? error.taken?.put : undefined;
export const positionOfEntry = error.code === 'invalid-key' || error.code === 'invalid-value' ? (error.position ?? 0) + 1 : 0;
export const keyOfEntry = (bad: XspecError<'invalid-key' | 'invalid-value' | 'invalid-item'>): object | undefined => bad.key;
export const caught = (thrown: unknown) => (thrown instanceof XspecError && 'failed' in thrown ? thrown.failed.length : 0);
export const made: XspecError<'invalid-item'> = new XspecError('invalid-item', 'bad', { written: false, key: { id: 1 } });

// A wrapper of each function of the core.
export const forUpdate: typeof x.forUpdate = (actions, condition) => x.forUpdate(actions, condition);
export const forPut: typeof x.forPut = (condition) => x.forPut(condition);
export const forDelete: typeof x.forDelete = (condition) => x.forDelete(condition);
export const forCheck: typeof x.forCheck = (condition) => x.forCheck(condition);
export const forGet: typeof x.forGet = (projection) => x.forGet(projection);
export const forScan: typeof x.forScan = (options) => x.forScan(options);
export const forQuery: typeof x.forQuery = (key, options) => x.forQuery(key, options);
export const matches: typeof x.matches = (condition, item) => x.matches(condition, item);
export const explain: typeof x.explain = (condition, item) => x.explain(condition, item);
export const applyUpdate: typeof x.applyUpdate = (actions, item) => x.applyUpdate(actions, item);
export const project: typeof x.project = (projection, item) => x.project(projection, item);
export const mergePatch: typeof x.mergePatch = (patch, stored) => x.mergePatch(patch, stored);
export const diff: typeof x.diff = (before, after) => x.diff(before, after);
export const itemSize: typeof x.itemSize = (item) => x.itemSize(item);
export const remove: typeof x.remove = (path) => x.remove(path);
export const exists: typeof x.attribute_exists = (path) => x.attribute_exists(path);
export const notExists: typeof x.attribute_not_exists = (path) => x.attribute_not_exists(path);
export const hasType: typeof x.attribute_type = (path, type) => x.attribute_type(path, type);
export const ifNotExists: typeof x.if_not_exists = (path, fallback) => x.if_not_exists(path, fallback);
export const minus: typeof x.minus = (left, right) => x.minus(left, right);
export const not: typeof x.not = (condition) => x.not(condition);
export const parenthesize: typeof x.parenthesize = (condition) => x.parenthesize(condition);
export const attribute: typeof x.attribute = (path) => x.attribute(path);
export const parseSpec: typeof x.parseSpec = (input) => x.parseSpec(input);
export const parseCondition: typeof x.parseCondition = (text, maps) => x.parseCondition(text, maps);
export const marshallSpec: typeof sdk.marshallSpec = (spec) => sdk.marshallSpec(spec);
export const transactWrite: typeof sdk.transactWrite = (actions, options) => sdk.transactWrite(actions, options);
export const transactGet: typeof sdk.transactGet = (actions, options) => sdk.transactGet(actions, options);
export const fakeTransactWrite: typeof sdk.transactWrite = async (actions) => void actions.map((action): sdk.TransactionWrite => action);
export const fakeMatches: typeof x.matches = (_condition, item: object | undefined) => Object.keys(item ?? {}).length > 0;
export const fakeRemove: typeof x.remove = () => x.S('a').remove();
export const forwardedMatches = (...all: Parameters<typeof x.matches>) => x.matches(...all);
export const forwardedApply = (...all: Parameters<typeof x.applyUpdate<Post>>): Post => x.applyUpdate(...all);
export const forwardedTransaction = (...all: Parameters<typeof sdk.transactWrite>): sdk.TransactionWrite | undefined => all[0][0];
export const filtered = [post].filter((each) => x.matches(x.S('a').exists(), each));
export const explicit = [x.remove<Post>('note'), x.attribute_exists<Post>('note'), x.applyUpdate<Post>([], undefined)];
export const inferredFromOperand: Condition<Post> = x.attribute_exists(paths<Post>().S('note'));
export const joined: Condition<Post> = x.attribute_exists('a').and(paths<Post>().S('note').exists());
export const joinedAll = x.forPut(x.and(x.attribute_exists('a'), paths<Post>().S('note').exists()));
export const removals: Action<Post>[] = ['a', 'b'].map(x.remove);
export const removalsOf: Action<Post>[] = [paths<Post>().S('note')].map(x.remove);

// A wrapper of each member of `paths()`, and of the methods of its operands.
const typed = paths<Post>();
export const wrapS: typeof typed.S = (path) => typed.S(path);
export const wrapN: typeof typed.N = (path) => typed.N(path);
export const wrapB: typeof typed.B = (path) => typed.B(path);
export const wrapBOOL: typeof typed.BOOL = (path) => typed.BOOL(path);
export const wrapNULL: typeof typed.NULL = (path) => typed.NULL(path);
export const wrapSS: typeof typed.SS = (path) => typed.SS(path);
export const wrapNS: typeof typed.NS = (path) => typed.NS(path);
export const wrapBS: typeof typed.BS = (path) => typed.BS(path);
export const wrapL: typeof typed.L = (path) => typed.L(path);
export const wrapM: typeof typed.M = (path) => typed.M(path);
export const wrapAttribute: typeof typed.attribute = (path) => typed.attribute(path);
export const wrapExists: typeof typed.attribute_exists = (path) => typed.attribute_exists(path);
export const wrapNotExists: typeof typed.attribute_not_exists = (path) => typed.attribute_not_exists(path);
export const wrapType: typeof typed.attribute_type = (path, type) => typed.attribute_type(path, type);
export const wrapIfNotExists: typeof typed.if_not_exists = (path, fallback) => typed.if_not_exists(path, fallback);
export const wrapListAppend: typeof typed.list_append = (...all: [never, never]) => typed.list_append(...all) as never;
export const wrapMergePatch: typeof typed.mergePatch = (patch, stored) => typed.mergePatch({ ...patch, views: patch.views ?? 0 }, stored);
export const wrapMinus: typeof typed.minus = (left, right) => typed.minus(left, right);
export const wrapRemove: typeof typed.remove = (path) => typed.remove(path);
export const wrapSetAll: typeof typed.setAll = (fields: Parameters<typeof typed.setAll>[0]) => typed.setAll(fields);
export const wrapSetAllUntyped: typeof x.setAll = (fields) => x.setAll(fields);
export const wrapSetAllLoosely: typeof typed.setAll = (fields: object) => x.setAll({ ...fields });
const [views, title, anything] = [typed.N('views'), typed.S('title'), x.attribute('a')];
declare function takeValue(value: x.Value | x.Operand<never, x.AttributeType, unknown, string>): Action;
export const wrapEq: typeof views.eq = (other) => views.eq(other);
export const wrapSet: typeof title.set = (value) => title.set(value);
export const wrapFallback: typeof views.ifNotExists = (fallback) => views.ifNotExists(fallback);
export const wrapAnySet: typeof anything.set = (value) => takeValue(value);
export const wrapAnyEq: typeof anything.eq = (other) => anything.eq(other);
export const wrapAnyIn: typeof anything.in = (...all) => anything.in(...all);
export const wrapAnyBetween: typeof anything.between = (low, high) => anything.between(low, high);
export const forwardedAnySet = (...all: Parameters<typeof anything.set>) => takeValue(...all);
export const namedOperand: x.AttributeOperand = x.attribute('a');
export const fakeAttribute: typeof x.attribute = () => namedOperand;
export const setEach: Action[] = ['a', 1].map(anything.set);
export const byOperator = (operator: 'eq' | 'ne' | 'lt' | 'gt', value: string | number): Condition => x.attribute(['a'])[operator](value);
export const eitherOperand = (operand: x.AttributeOperand | x.StringOperand): Condition => operand.eq('a');
export const spiedPaths: Paths<Post> = { ...typed, mergePatch: (patch: MergePatch<Post>) => typed.mergePatch(patch) };

// A wrapper of each method of a table.
export const keyOf: typeof posts.keyOf = (item) => posts.keyOf(item);
export const get: typeof posts.get = (key, options) => posts.get(key, options);
export const put: typeof posts.put = (item, options) => posts.put(item, options);
export const create: typeof posts.create = (item, options) => posts.create({ ...item, views: 0 }, options);
export const update: typeof posts.update = (key, actions, options) => posts.update(key, actions, { ...options, signal });
export const patch: typeof posts.patch = (key, changes, options) => posts.patch(key, changes, options);
export const patchMore: typeof posts.patch = (key, changes, options) => posts.patch(key, { ...changes, title: 'a' }, options);
export const modify: typeof posts.modify = (key, change, options) => posts.modify(key, change, options);
export const deleteItem: typeof posts.delete = (key, options) => posts.delete(key, options);
export const save: typeof posts.save = (changes, options) => posts.save(changes, options);
export const query: typeof posts.query = (key, options) => posts.query(key, options);
export const scan: typeof posts.scan = (options) => posts.scan(options);
export const batchGet: typeof posts.batchGet = (keys, options) => posts.batchGet(keys, options);
export const batchWrite: typeof posts.batchWrite = (batch, options) => posts.batchWrite({ put: batch.put, delete: batch.delete }, options);
export const fromStream: typeof posts.fromStream = (record) => posts.fromStream(record);
export const index: typeof posts.index = (name, partition, sort, options) => posts.index(name, partition, sort, options);
export const use: typeof posts.use = (...all) => posts.use(...all);
export const codec: typeof posts.codec = (given) => posts.codec(given);
export const only: typeof posts.only = (name, ...values) => posts.only(name, ...values);
export const defaults: typeof posts.defaults = (values) => posts.defaults(values);
export const hideDerived: typeof posts.hideDerived = () => posts.hideDerived();
export const expiring: typeof posts.expiring = (name, options) => posts.expiring(name, options);
export const compose: typeof posts.compose = (templates, options) => posts.compose(templates, options);
export const key: typeof start.key = (partition, sort) => start.key(partition, sort);
export const convert: typeof start.convert = (converters) => start.convert(converters);
export const txPut: typeof posts.tx.put = (item, options) => posts.tx.put(item, options);
export const txCreate: typeof posts.tx.create = (item) => posts.tx.create(item);
export const txUpdate: typeof posts.tx.update = (key, actions, options) => posts.tx.update(key, actions, options);
export const txPatch: typeof posts.tx.patch = (key, changes, options) => posts.tx.patch(key, changes, options);
export const txSave: typeof posts.tx.save = (changes, options) => posts.tx.save(changes, options);
export const txDelete: typeof posts.tx.delete = (key, options) => posts.tx.delete(key, options);
export const txCheck: typeof posts.tx.check = (key, condition) => posts.tx.check(key, condition);
export const txGet: typeof posts.tx.get = (key, options) => posts.tx.get(key, options);
export const queryBoth: typeof both.query = (key, options) => both.query(key, options);
export const scanBoth: typeof both.scan = (options) => both.scan(options);
export const plainGet: typeof plain.get = (key, options) => plain.get({ ...key, user: key.user.toLowerCase() }, options);
export const plainQuery: typeof plain.query = (key, options) => plain.query(key, { ...options, limit: options?.limit ?? 10 });
export const plainUpdate: typeof plain.update = (key, actions, options) => plain.update(key, x.track(post).update(actions).actions, options);
export const fakeBatchGet: Pick<typeof plain, 'batchGet'> = {
  batchGet: async (keys) => (Symbol.iterator in keys ? [...keys].map(({ user }) => ({ ...post, user }) as never) : []),
};
export const fakeCheck: typeof plain.tx.check = (_key, condition) => (x.matches(condition, post) ? write : write);
export interface Extended extends Table<Post, 'user' | 'at'> {
  readonly label: string;
}
export interface ExtendedActions extends sdk.TransactionActions<Post, 'user' | 'at', never, never> {
  readonly label: string;
}
declare const short: TableOf<Post, Pick<Post, 'user' | 'at'>>;
export const shortPatch: typeof short.patch = (key, changes, options) => short.patch(key, changes, options);
export const shortUpdate: typeof short.update = (key, actions, options) => short.update(key, actions, options);

// Code that reads actions, and patches of a union.
export const flattened = (actions: Actions<Post>): (Action<Post> | undefined)[] => [actions].flat(3);
export const flattenedTwice = (actions: Actions<Post>): (Action<Post> | undefined)[] => (actions && 'length' in actions ? actions.flat() : [actions]);
export const withMore = (actions: Actions<Post>) => plain.update(post, [actions, more].flat());
export const flatteningFake: Pick<typeof plain.tx, 'update'> = { update: (_key, actions) => (flattened(actions).length ? write : write) };
export const forUpdateOfPost: typeof x.forUpdate<Post> = (actions) => x.forUpdate(flattened(actions));
export const parameterAsActions = (actions: Parameters<typeof plain.update>[1]): Actions<Post> => actions;
export const shelfOf = (changes: MergePatch<Parcel>): number | undefined => ('shelf' in changes ? changes.shelf : undefined);
export const courierOf = (changes: MergePatch<Parcel>): string | undefined => (changes.state === 'out' ? changes.courier : undefined);
export const patchParcel: typeof parcels.patch = (key, changes, options) => {
  count('shelf' in changes ? changes.shelf : 0);
  return parcels.patch(key, changes, options);
};
export const patchAccount: typeof accounts.patch = (key, changes, options) => {
  log(changes.pay && 'iban' in changes.pay ? changes.pay.iban : '');
  return accounts.patch(key, changes, options);
};
export const mergeParcel: Paths<Parcel>['mergePatch'] = (changes) => x.setAll({ shelf: shelfOf(changes) });
export const setParcel = (fields: Parameters<Paths<Parcel>['setAll']>[0]): number | undefined => ('shelf' in fields ? fields.shelf : 0);
const mixed = { state: 'out', shelf: 1 } as const;
export const looselyPatched = [parcels.patch({ depot: 'a', id: '1' }, mixed), parcels.patch({ depot: 'a', id: '1' }, { shelf: 1, courier: 'c' })];
export const ofOneMember = parcels.delete({ depot: 'a', id: '1' }, { condition: paths<Extract<Parcel, { state: 'out' }>>().S('courier').eq('c') });

// Code that is generic in an id, or in an item.
export const getById = <Id extends string>(user: Id, at: Id) => [plain.get({ user, at }), posts.get({ user, at })];
export const queryById = <Id extends string>(user: Id): Results<Post> => plain.query({ user });
export const queryComposedById = <Id extends string>(user: Id) => posts.query({ user, at: { ge: user } });
export const queryIndexById = <Id extends string>(title: Id) => posts.query({ title }, { index: 'byTitle' });
export const queryByPick = <P extends Post>(key: Pick<P, 'user'>) => posts.query(key);
export const patchById = <Id extends string>(user: Id, title: Id) => posts.patch({ user, at: '' }, { title });
export const deleteByPick = <P extends Post>(key: Pick<P, 'user' | 'at'>) => [plain.delete(key), posts.delete(key), posts.batchGet([key])];
export const putSubtype = <P extends Post>(item: P) => [plain.put(item), posts.put(item), posts.keyOf(item), posts.batchWrite({ put: [item] })];
export const compareId = <Id extends string>(id: Id) => [typed.S('user').eq(id), x.attribute('a').eq(id), x.attribute('a').set(id), x.attribute('a').in([id])];
export const setValue = <V extends x.Value>(value: V) => x.attribute('a').set(value);
export const evaluate = <T extends object>(item: T) => [x.matches(x.S('a').exists(), item), x.explain(x.S('a').exists(), item), x.mergePatch({}, item)];
export const applyTo = <T extends object>(item: T | undefined): T => x.applyUpdate(x.remove('a'), item);
export const projectOf = <T extends { id: string }>(item: T) => void x.project(['id'], item);
export const evaluateRecord = <V>(item: Record<string, V>) => x.matches(x.S('a').exists(), item) && x.applyUpdate([], item);
export const evaluateMaps = (item: Record<string, { S: string }>, nested: { a: { S: string } }) =>
  [item, nested].map((each) => x.matches(x.S('a').exists(), each));
export const evaluateSizes = (item: Record<string, { S: number; M: number; L: number }>) => x.matches(x.S('a').exists(), item);
export const evaluateEmpty = (item: Record<string, never>) => [x.matches(x.S('a').exists(), item), x.matches(x.S('a').exists(), {}), x.applyUpdate([], {})];
export const specFor = <T>(actions: Actions<T>, condition: Condition<T>) => x.forUpdate(actions, condition);
export const specOfList = <T>(actions: Action<T>[], stamp: Action) => x.forUpdate([actions, stamp]);
export class Repository<T extends { tenant: string; id: string }> {
  readonly paths = paths<T>();
  constructor(readonly items: Table<T, 'tenant' | 'id'>) {}
  get = (tenant: string, id: string): Promise<T | undefined> => this.items.get({ tenant, id });
  getByPick = (key: Pick<T, 'tenant' | 'id'>): Promise<T | undefined> => this.items.get(key);
  create = (item: T): Promise<T> => this.items.create(item);
  replace = (item: T): Promise<T> => this.items.put(item, { condition: this.paths.S('id').exists() });
  update = (item: T, actions: Actions<T>): Promise<T> => this.items.update(item, actions);
  updateAll = (item: T, actions: Action<T>[], stamp: Action): Promise<T> => this.items.update(item, [actions, stamp]);
  patch = (item: T, changes: Partial<T>): Promise<T> => this.items.patch(item, changes);
  merge = (item: T, changes: MergePatch<T>): Promise<T> => this.items.patch(item, changes, { upsert: true });
  mergeActions = (changes: MergePatch<T>): Action<T>[] => this.paths.mergePatch(changes);
  list = (tenant: string): Promise<T[]> => this.items.query({ tenant }).toArray();
  all = (filter: Condition<T>): Promise<T[]> => this.items.scan({ filter }).toArray();
  load = (all: T[]): Promise<(T | undefined)[]> => this.items.batchGet(all);
  store = (all: T[]): Promise<void> => this.items.batchWrite({ put: all, delete: all });
  together = (item: T): sdk.TransactionWrite[] => [this.items.tx.put(item), this.items.tx.delete(item)];
}
export const withManaged = <M extends string>(items: Table<Post, 'user' | 'at', never, M>, item: Parameters<typeof items.put>[0]) => items.create(item);

// An application's own interfaces, which a table or a builder has to fit.
export const updater: { update(key: Pick<Post, 'user' | 'at'>, actions: Actions): Promise<Post> } = plain;
export const patcher: { patch(key: Pick<Parcel, 'depot' | 'id'>, changes: Partial<Parcel>): Promise<Parcel> } = parcels;
export const querier: { query(key: object): Results<Post>; batchGet(keys: Iterable<Pick<Post, 'user' | 'at'>>): Promise<unknown> } = posts;
export const adder: { addUpdate(...actions: Actions[]): unknown } = new x.ExpressionSpecBuilder<Post>();
export const inspecting: typeof x.forUpdate = (actions, condition) => specFor(actions, condition as never);

// Parameters that are taken from a method, and given to it again.
export const forwardedQuery = (...all: Parameters<typeof posts.query>) => posts.query(...all);
export const forwardedScan = (...all: Parameters<typeof posts.scan>) => posts.scan(...all);
export const byTitle: Parameters<typeof posts.query> = [{ title: 'a' }, { index: 'byTitle' }];
export const onIndex = <I extends 'byTitle'>(index: I, title: string) => [posts.scan({ index }), posts.query(posts.paths.S('g').eq(title), { index })];
export const eitherKey = (at: { user: string } | Condition<Post>) => plain.query(at);
export const wholeItem = [plain.query(post), posts.query(post, { index: 'byTitle' }), posts.query(JSON.parse('{}'))];
