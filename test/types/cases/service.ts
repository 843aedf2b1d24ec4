// Patches, several kinds in one table, converters, indexes that hold a part, streams, and generic code.
import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { and, ExpressionSpecBuilder, mergePatch, not, or, paths, track, XspecError } from 'dynamodb-xspec';
import {
  type Client,
  epochSeconds,
  isoDate,
  type MergePatch,
  type QueryOptions,
  type Table,
  table,
  timestamps,
  transactGet,
  versioned,
} from 'dynamodb-xspec/sdk';
import { is } from './model.js';

interface User {
  pk: string;
  sk: `USER#${string}`;
  type: 'user';
  name: string;
  email: string;
  nickname?: string;
  leftAt: string | null;
  createdAt: Date;
  deletedAt?: Date;
  profile: { city: string; geo?: { lat: number; note?: string } };
  session?: { token: string; expiresAt: Date };
  visits: Record<string, number>;
  tags: string[];
  version: number;
}
interface Order {
  pk: string;
  sk: `ORDER#${string}`;
  type: 'order';
  total: number;
  createdAt: Date;
  version: number;
}
interface Other {
  sku: string;
}

const client = new DynamoDBClient({});
declare const user: User;
declare const order: Order;
declare const flag: boolean;
const key: Pick<User, 'pk' | 'sk'> = { pk: 'p', sk: 'USER#1' };

// Exported, so that their declarations must be expressible.
export const converted = table<User | Order>(client, 'app', {
  numbers: 'rounded',
  onRequest: ({ operation, capacityUnits }) => console.log(operation, capacityUnits + 1),
}).convert({
  createdAt: isoDate,
  deletedAt: isoDate,
  'session.expiresAt': epochSeconds,
});
export const app = converted
  .key('pk', 'sk')
  .index('byEmail', 'email', undefined, { holds: ['name'] })
  .index('byDate', 'type', 'createdAt', { holds: [] })
  .index('byTotal', 'type', 'total')
  .use(versioned('version'));
export const users = app.only('type', 'user');
export const orders = app.only('type', 'order');
export const { S, N } = users.paths;

// @ts-expect-error
table(client, 'app', { numbers: 'round' });
// @ts-expect-error
table<User>(client, 'app').convert({ craetedAt: isoDate });
// @ts-expect-error
table<User>(client, 'app').convert({ name: isoDate });
// @ts-expect-error
table<User>(client, 'app').key('pk', 'createdAt');
table<User>(client, 'app')
  .convert({ createdAt: isoDate })
  .key('pk', 'createdAt')
  .get({ pk: 'p', createdAt: isoDate.encode(new Date()) });
table(client, 'app')
  .convert({ at: isoDate })
  .key('pk')
  .only('type', 'a', 1)
  .patch({ pk: 1 }, { any: { thing: null } });
// @ts-expect-error
app.only('type', 'nope');
// @ts-expect-error
app.only('nope', 'user');
// @ts-expect-error
app.index('bad', 'email', undefined, { holds: ['nope'] });

// Kinds and converters on every route.
is<User | undefined>()(await users.get(key));
is<User | Order | undefined>()(await app.only('type', 'user', 'order').get(key));
is<User>()(await users.create(user));
is<User>()(await users.put(user));
is<User | undefined>()(await users.put(user, { returnValues: 'ALL_OLD' }));
is<Order[]>()(await orders.scan({ segments: 4, segment: 1, concurrency: 2, unitsPerSecond: 10, cursor: null }).toArray());
is<({ createdAt: Date } | undefined)[]>()(await users.batchGet([key], { projection: ['createdAt'], concurrency: 2 }));
is<[User | undefined]>()(await transactGet([users.tx.get(key)]));
is<User>()(await users.update(users.keyOf(user), N(['visits', 'today']).add(1), { createParents: true, expectedVersion: null }));
is<string>()(users.keyOf(user).pk);
users.tx.create(user);
users.tx.save(track(key).update(S('name').set('x')));
users.batchWrite({ put: [user] }, { unitsPerSecond: 5 });
S('createdAt').gt(isoDate.encode(new Date()));
N('session.expiresAt').set(epochSeconds.encode(new Date()));
// @ts-expect-error
S('createdAt').gt(new Date());
// @ts-expect-error
N('total');
// @ts-expect-error
users.put(order);
// @ts-expect-error
users.put({ ...user, createdAt: 'text' });
// @ts-expect-error
users.tx.update(key, N('version').add(1), { createParents: true });

// Indexes that hold a part.
const byEmail = S('email').eq('a');
is<{ pk: string; sk: `USER#${string}`; name: string; email: string }[]>()(await users.query(byEmail, { index: 'byEmail' }).toArray());
is<{ pk: string; sk: `ORDER#${string}`; type: 'order'; createdAt: Date }[]>()(await orders.scan({ index: 'byDate' }).toArray());
is<User[]>()(await users.query(byEmail, { index: 'byEmail', whole: true }).toArray());
is<{ tags: string[] }[]>()(await users.query(byEmail, { index: 'byEmail', whole: true, projection: ['tags'] }).toArray());
is<User[]>()(await users.query(S('pk').eq('p')).toArray());
is<Order[]>()(await orders.scan({ index: 'byTotal' }).toArray());
// @ts-expect-error
(await users.query(byEmail, { index: 'byEmail', whole: flag }).toArray())[0]?.tags;
is<string>()(users.query(byEmail).cursorAt(user));
export const listing = (plain: Table<Other, 'sku', 'a'>, options: QueryOptions<Other, 'a'>) => plain.query(paths<Other>().S('sku').eq(''), options).toArray();

// Patches.
is<User>()(await users.patch(key, { profile: { geo: { lat: 1, note: null } }, nickname: null, name: undefined, session: { expiresAt: new Date() } }));
users.patch(key, { visits: { monday: 1, tuesday: null }, tags: ['a'], session: null }, { expectedVersion: 1, condition: S('name').exists() });
export const patch: MergePatch<User> = { profile: {} };
users.patch(key, patch);
new ExpressionSpecBuilder<User>().addUpdate(mergePatch({ a: { b: null } }), mergePatch({}, user));
// @ts-expect-error
users.patch(key, { nmae: 'x' });
// @ts-expect-error
users.patch(key, { profile: { geo: { lat: 1, lng: 1 } } });
// @ts-expect-error
users.patch(key, { profile: { geo: { lat: 'north' } } });
// @ts-expect-error
users.patch(key, { name: null });
// @ts-expect-error
users.patch(key, { leftAt: null });
users.patch(key, { leftAt: null, profile: { city: 'Oslo' } }, { keepNulls: true, upsert: true });
// @ts-expect-error
users.patch(key, { nickname: null }, { keepNulls: true });
// @ts-expect-error
users.patch(key, { leftAt: null }, { keepNulls: flag });
is<string | undefined>()(patch.leftAt);
// @ts-expect-error
users.patch(key, { profile: { city: null } });
// @ts-expect-error
users.patch(key, { profile: 'Oslo' });
// @ts-expect-error
users.patch(key, { tags: [1] });
// @ts-expect-error
users.patch(key, { createdAt: 'text' });
// @ts-expect-error
users.patch(key, { total: 1 });

is<User>()(await users.modify(key, (found) => is<User>()(found), { attempts: 3 }));
users.modify(key, async (found) => ({ ...found, name: 'x' }));
// @ts-expect-error
users.modify(key, () => ({ name: 'x' }));

const change = await users.fromStream({ eventName: 'MODIFY', dynamodb: { NewImage: { pk: { S: 'p' } } } });
is<User | undefined>()(change.after);
is<boolean>()(change.changed('profile.city'));
// @ts-expect-error
change.changed('profile.cty');

declare const error: unknown;
if (error instanceof XspecError && error.code === 'outcome-unknown') is<string | undefined>()(error.token);
if (error instanceof XspecError && error.code === 'invalid-item') is<boolean | undefined>()(error.written);

// Conditions on several kinds.
const either = or(S('name').eq('x'), orders.paths.N('total').gt(1));
app.scan({ filter: either });
app.scan({ filter: not(and(either, app.paths.S('pk').exists())) });
// @ts-expect-error
users.scan({ filter: either });
// @ts-expect-error
app.scan({ filter: or(S('name').eq('x'), paths<Other>().S('sku').exists()) });

S('sk').between('USER#a', 'USER$').and(S('type').gt('a'));
// @ts-expect-error
S('sk').eq('USER$');

// Fields that cannot be stored as they are.
const plain = paths<User>();
plain.remove('deletedAt');
plain.attribute('createdAt').exists();
// @ts-expect-error
plain.remove('createdAt');
// @ts-expect-error
plain.attribute('createdAt').set(new Date());
// @ts-expect-error
plain.setAll({ createdAt: new Date() });
// @ts-expect-error
app.use(versioned('type'));
// @ts-expect-error
users.use(timestamps('a', 'b'), versioned('name'));
users.use(versioned('unlisted'));
table<Record<string, unknown>>(client, 'loose').key('pk').use(versioned('v'));
export const lock = <T>(unlocked: Table<T, 'id'>) => unlocked.use(versioned('v'));

export class Repo<T extends { pk: string; sk: string; deletedAt?: string; version: number; meta: { n: number } }> {
  readonly #items: Table<T, 'pk' | 'sk', never, 'version'>;
  readonly #paths = paths<T>();

  constructor(from: Client, name: string) {
    this.#items = table<T>(from, name).key('pk', 'sk').use(versioned('version'));
  }

  get = (pk: string, sk: string): Promise<T | undefined> => this.#items.get({ pk, sk });
  put = (item: T): Promise<T> => this.#items.put(item);
  create = (item: T): Promise<T> => this.#items.create(item);
  delete = (at: Pick<T, 'pk' | 'sk'>): Promise<T | undefined> => this.#items.delete(at);
  drop = (item: T): Promise<T | undefined> => this.#items.delete(this.#items.keyOf(item));
  set = (at: { pk: string; sk: string }, partial: Partial<T>): Promise<T> => this.#items.update(at, this.#paths.setAll(partial));
  patch = (at: Pick<T, 'pk' | 'sk'>, changes: MergePatch<T>): Promise<T> => this.#items.patch(at, changes);
  hide = (at: Pick<T, 'pk' | 'sk'>): Promise<T> => this.#items.patch(at, { deletedAt: 'now' });
  modify = (at: Pick<T, 'pk' | 'sk'>, alter: (item: T) => void): Promise<T> => this.#items.modify(at, alter);
  all = (items: T[]): Promise<void> => this.#items.batchWrite({ put: items });

  list(pk: string, prefix: string): Promise<T[]> {
    const { S } = this.#paths;
    return this.#items.query(S('pk').eq(pk).and(S('sk').beginsWith(prefix)), { filter: S('deletedAt').notExists() }).toArray();
  }

  restore(at: Pick<T, 'pk' | 'sk'>): Promise<T> {
    const { S, N, remove, setAll, attribute } = this.#paths;
    // @ts-expect-error
    S('nope');
    // @ts-expect-error
    N('pk');
    // @ts-expect-error
    S('pk').eq(1);
    // @ts-expect-error
    this.#items.get({ pk: 'p' });
    const actions = [S('deletedAt').remove(), S('deletedAt').set('x'), remove('deletedAt'), N('meta.n').add(1), ...setAll({ deletedAt: 'x' })];
    return this.#items.update(at, actions, { condition: attribute('deletedAt').exists() });
  }
}

export function plainRepo<T extends { pk: string; sk: string; deletedAt?: string }>(name: string) {
  const items = table<T>(client, name).key('pk', 'sk').index('bySk', 'sk');
  const { S } = items.paths;
  return {
    put: async (item: T): Promise<T> => items.put(item, { condition: S('pk').notExists() }),
    page: async (sk: T['sk']): Promise<T[]> => (await items.query(S('sk').eq(sk), { index: 'bySk' }).page()).items,
  };
}
