// compose, ranges, collections, defaults and hideDerived.
import { collection, type InputOf, type ItemOf, isoDate, type KeyOf, type Table, type TableOf, table, type UnkeyedTable } from 'dynamodb-xspec/sdk';
import { is } from './model.js';

export interface Order {
  type: 'order';
  user: string;
  id: string;
  shop: string;
  status: 'open' | 'paid';
  cents: number;
  rank: number;
  placedAt: Date;
  note?: string;
  lines?: string[];
}
export interface User {
  type: 'user';
  user: string;
  org: string;
  deletedAt?: string;
}
const start = table<Order>(null as never, 'app').convert({ placedAt: isoDate });
const shown = start
  .compose({ pk: 'USER#{user}', sk: 'ORDER#{placedAt}#{id}' })
  .key('pk', 'sk')
  .only('type', 'order')
  .compose({ gsi1pk: 'SHOP#{shop}', gsi1sk: 'ORDER#{status}#{cents:8}#{rank}', byNote: '{note}' }, { lowerCase: true })
  .index('gsi1', 'gsi1pk', 'gsi1sk');
export const orders = shown
  .defaults({ type: 'order', status: () => 'open' })
  .defaults({ placedAt: () => new Date(), rank: 0 })
  .hideDerived();
export const users = table<User>(null as never, 'app')
  .compose({ pk: 'USER#{user}', sk: 'PROFILE' })
  .key('pk', 'sk')
  .only('type', 'user')
  .derive('live', ['org', 'deletedAt'], ({ org, deletedAt }) => (deletedAt?.length ? undefined : org), { optional: ['deletedAt'] })
  .index('live', 'live')
  .hideDerived();
const [user, id, shop, now] = ['ada', '1', 's', new Date()];
const key = { user, id, placedAt: now };

// Templates.
is<string | undefined>()((await shown.get(key))?.pk);
is<[string, string | undefined]>()(await shown.patch(key, {}).then(({ gsi1sk, byNote }) => [gsi1sk, byNote] as [typeof gsi1sk, typeof byNote]));
// @ts-expect-error
start.compose({ pk: 'USER#{usr}' });
// @ts-expect-error
start.compose({ pk: '{lines}' });
// @ts-expect-error
start.compose({ pk: '{user:4}' });
// @ts-expect-error
start.compose({ pk: '{user}{id}' });
// @ts-expect-error
start.compose({ pk: '{note}' }).key('pk');
// @ts-expect-error
table<Order>(null as never, 'app').compose({ pk: '{placedAt}' });
const untyped = table(null as never, 'app')
  .compose({ pk: 'A#{a}', sk: '{b}#{c:2}' })
  .key('pk', 'sk');
untyped.query({ a: 1, b: 'x', c: { gt: 1 } });
// @ts-expect-error
untyped.compose({ g: '{pk}' });
// @ts-expect-error
untyped.derive('g', ['pk'], () => 'x');

// Keys in either form.
orders.get({ user, id, placedAt: '2026-01-01T00:00:00.000Z' });
orders.delete(orders.keyOf(key));
orders.tx.update(key, orders.paths.N('cents').add(1));
orders.batchWrite({ delete: [key] });
orders.batchGet([key]);
orders.modify(key, (order) => order);
// @ts-expect-error
orders.get({ user, id, placedAt: 1 });
// @ts-expect-error
orders.keyOf({ user, id });

// Queries.
is<Order[]>()(await orders.query({ user }).toArray());
orders.query({ user, placedAt: now });
orders.query({ user, placedAt: { ge: now, lt: undefined } });
orders.query({ user, placedAt: { beginsWith: '2026' } });
orders.query({ user, placedAt: now, id: { gt: '1' } });
orders.query({ pk: 'USER#ada', sk: { lt: 'ORDER#2026' } });
orders.query({ shop, status: 'open', cents: { gt: 1000 } }, { index: 'gsi1' });
orders.query({ shop, status: now ? 'open' : undefined }, { index: 'gsi1' });
const plain = start.key('user', 'placedAt').index('byCents', 'shop', 'cents');
plain.query({ user, placedAt: { ge: now, lt: now } });
plain.query({ user, placedAt: now });
plain.query({ shop, cents: { le: 5 } }, { index: 'byCents' });
// @ts-expect-error
orders.query({ user, id });
// @ts-expect-error
orders.query({ user, placedAt: { ge: now }, id });
// @ts-expect-error
orders.query({ user, placedAt: { ge: 1 } });
// @ts-expect-error
orders.query({ user, placedAt: { gte: now } });
// @ts-expect-error
orders.query({ user, placedAt: { ge: now, beginsWith: '2' } });
// @ts-expect-error
orders.query({ user: { ge: 'a' } });
// @ts-expect-error
orders.query({ shop, status: 'open', cents: 1, rank: { gt: 1 } }, { index: 'gsi1' });
// @ts-expect-error
orders.query({ shop, status: 'opne' }, { index: 'gsi1' });
// @ts-expect-error
plain.query({ shop, cents: { beginsWith: '1' } }, { index: 'byCents' });

orders.query({ user, placedAt: { eq: now } });
orders.query({ user, placedAt: { eq: now }, id: { eq: id } });
orders.query({ shop, status: { eq: 'open' }, cents: { gt: 1 } }, { index: 'gsi1' });
plain.query({ user, placedAt: { eq: now } });
// @ts-expect-error
orders.query({ shop, status: { eq: 'opne' } }, { index: 'gsi1' });
// @ts-expect-error
plain.query({ user, placedAt: { eq: undefined } });
// @ts-expect-error
plain.query({ user, placedAt: { eq: now, lt: now } });

// Defaults, hideDerived and optional inputs.
is<Order>()(await orders.create({ user, id, shop, cents: 450 }));
orders.tx.put({ user, id, shop, cents: 450, status: undefined });
orders.batchWrite({ put: [{ user, id, shop, cents: 450 }] });
is<Order | undefined>()(await orders.compose({ later: '{id}' }).get(key));
export const short: TableOf<Order, typeof key> = orders;
export const known: Table<User, 'user'> = table<User>(null as never, 'app')
  .key('user')
  .defaults({ org: 'a' });
users.query({ org: 'a' }, { index: 'live' });
users.query({ org: 'a', deletedAt: undefined }, { index: 'live' });
// @ts-expect-error
orders.create({ user, id, shop });
// @ts-expect-error
orders.modify(key, () => ({ user, id, shop, cents: 450 }));
// @ts-expect-error
shown.defaults({ status: 'opne' });
// @ts-expect-error
shown.defaults({ status: 'open', stats: 1 });
// @ts-expect-error
shown.defaults({ placedAt: '2026' });
// @ts-expect-error
users.derive('x', ['org'], () => 'x', { optional: ['deletedAt'] });

// Collections.
export const account = collection({ users, orders });
is<{ users: User[]; orders: Order[] }>()(await account.query({ user }).grouped());
is<User[]>()((await account.scan({ limit: 1, filter: orders.paths.N('cents').gt(1) }).page()).groups.users);
for await (const { kind, item } of account.query({ shop }, { index: 'gsi1' })) if (kind === 'orders') is<Date>()(item.placedAt);
account.query({ pk: 'USER#ada', sk: { beginsWith: 'O' } });
// @ts-expect-error
account.query({ shop });
// @ts-expect-error
account.query({ user, id });
// @ts-expect-error
account.query({ user }, { index: 'nope' });
// @ts-expect-error
account.query({ user }, { projection: ['id'] });
// @ts-expect-error
collection({ users, start });

export const byShop = collection({ orders }, { index: 'gsi1' });
is<Order[]>()((await byShop.query({ shop, status: 'open', cents: { ge: 1 } }).grouped()).orders);
collection({ users, orders }, { index: 'gsi1' }).query({ org: 'a' }, { index: 'live' });
collection({ dated: plain.only('type', 'order') }).query({ user, placedAt: { ge: now } });
// @ts-expect-error
byShop.query({ user });
// @ts-expect-error
collection({ orders }, { index: 'nope' });

const ofOrder = <Type extends string>() => table<{ type: Type; user: string; id: string; line: number }>(null as never, 'app');
const heads = ofOrder<'head'>().compose({ pk: 'USER#{user}', sk: 'O#{id}' }).key('pk', 'sk').only('type', 'head');
const lines = ofOrder<'line'>().compose({ pk: 'USER#{user}', sk: 'O#{id}#L#{line:3}' }).key('pk', 'sk').only('type', 'line');
collection({ heads, lines }).query({ user, id });
collection({ heads, lines }).query({ user, id: { eq: id } });
collection({ heads, lines }).query({ user, id: { gt: id } });
collection({ lines }).query({ user, id, line: { ge: 1 } });
// @ts-expect-error
collection({ heads, lines }).query({ user, id, line: 1 });
// @ts-expect-error
collection({ heads, users }).query({ user, id });

// Kinds can share a generic helper.
export const owned = <T extends { user: string }>() =>
  table<T>(null as never, 't')
    .derive('pk', ['user'], ({ user }) => user.toLowerCase())
    .key('pk');
is<string | undefined>()((await owned<User>().get({ user }))?.org);
export function kindOf<T extends { user: string; id: string }, Prefix extends string>(unkeyed: UnkeyedTable<T>, prefix: Prefix) {
  return unkeyed
    .compose({ pk: 'USER#{user}', sk: `${prefix}#{id}` })
    .key('pk', 'sk')
    .compose({ byId: '{id}' })
    .index('byId', 'byId');
}
kindOf(table<Order>(null as never, 'app'), 'ORDER').query({ user, id: { gt: '1' } });
export const find = <T extends { user: string }>(prefix: string) =>
  table<T>(null as never, 't')
    .compose({ pk: `${prefix}#{user}` })
    .key('pk')
    .defaults({ user: 'ada' })
    .get({ user });

// A type that names a derived attribute itself loses it too.
const named = table<{ pk: string; id: string }>(null as never, 't')
  .compose({ pk: 'A#{id}' })
  .key('pk')
  .hideDerived();
// @ts-expect-error
(await named.create({ id })).pk;
export const hiding = <T extends { id: string }>(items: Table<T, 'id'>) =>
  items
    .compose({ g: '{id}' })
    .hideDerived()
    .scan()
    .first()
    .then((item) => item?.id.length);

// ItemOf, InputOf and KeyOf.
export const place = (input: InputOf<typeof orders>): Promise<ItemOf<typeof orders>> => orders.create(input);
export const fetchOrder = (given: KeyOf<typeof orders>) => orders.get(given);
is<Order>()(await place({ user, id, shop, cents: 1 }));
is<string>()(({} as ItemOf<typeof shown>).pk);
is<Order>()({} as ItemOf<typeof short>);
is<typeof key>()({} as KeyOf<typeof short>);
fetchOrder(key);
fetchOrder({ pk: 'USER#a', sk: 'ORDER#1' });
export const plainKey: KeyOf<typeof plain> = { user, placedAt: now };
const coded = plain.codec({ encode: ({ order }: { order: Order }) => order, decode: (order) => ({ order }) });
is<{ order: Order }>()({} as InputOf<typeof coded>);
// @ts-expect-error
place({ user, id });
// @ts-expect-error
fetchOrder({ user, id });
