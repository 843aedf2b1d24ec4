// Derived attributes, on plain and on Zod types.
import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { track } from 'dynamodb-xspec';
import { isoDate, type Table, table, timestamps, transactGet, validated, versioned } from 'dynamodb-xspec/sdk';
import { z } from 'zod';
import { is } from './model.js';

export interface Order {
  user: string;
  id: string;
  status: 'open' | 'paid';
  region?: string;
  placedAt: Date;
  version: number;
}
const client = new DynamoDBClient({});
declare const order: Order;
const key = { user: 'ada', id: '1' };

export const orders = table<Order>(client, 'app')
  .convert({ placedAt: isoDate })
  .derive('pk', ['user'], ({ user }) => `USER#${user}`)
  .derive('sk', ['id'], ({ id }) => `ORDER#${id}`)
  .derive('gsi1pk', ['status', 'region'], ({ status, region }) => (status === 'open' ? `OPEN#${region.toLowerCase()}` : undefined))
  .key('pk', 'sk')
  .index('gsi1', 'gsi1pk', 'placedAt')
  .use(versioned('version'))
  .derive('year', ['placedAt'], ({ placedAt }) => Number(placedAt.slice(0, 4)))
  .index('byYear', 'year', ['status', 'id'], { holds: [] });

const created = await orders.create({ ...key, status: 'open', placedAt: new Date() });
export const shown: [Order, string, string | undefined, number] = [created, created.pk, created.gsi1pk, created.year];
orders.put({ ...created, status: 'paid' });
orders.put(order);
orders.get(key);
orders.get({ pk: 'USER#ada', sk: 'ORDER#1' });
orders.get({ pk: 'USER#ada', id: '1' });
orders.delete(orders.keyOf(order), { mustExist: true });
orders.patch(key, { region: 'us' }, { upsert: true });
orders.update(key, orders.paths.S('status').set('paid'), { condition: orders.paths.S('gsi1pk').exists() });
orders.modify(key, (found) => ({ ...order, status: found.status }));
orders.save(track(key));
orders.batchGet([key]);
orders.batchWrite({ put: [order], delete: [key] });
orders.tx.patch(key, { status: 'paid' });
is<{ status: 'open' | 'paid' } | undefined>()((await transactGet([orders.tx.get(key, { projection: ['status'] })]))[0]);
// @ts-expect-error
orders.get({ user: 'ada' });
// @ts-expect-error
orders.get({ user: 'ada', id: 1 });
// @ts-expect-error
orders.get({ ...key, status: 'open' });
// @ts-expect-error
orders.derive('x', ['user'], ({ id }) => id);
// @ts-expect-error
orders.derive('x', ['nope'], () => 'x');
// @ts-expect-error
orders.derive('x', ['user'], () => new Date());
const sparse = table<Order>(client, 'app').derive('pk', ['region'], ({ region }) => region);
// @ts-expect-error
sparse.key('pk');

const userSchema = z.object({ type: z.literal('user'), id: z.string(), email: z.string(), updatedAt: z.string() });
const teamSchema = z.object({ type: z.literal('team'), id: z.string(), name: z.string(), updatedAt: z.string() });
export const app = table<z.infer<typeof userSchema> | z.infer<typeof teamSchema>>(client, 'app')
  .derive('pk', ['type', 'id'], ({ type, id }) => `${type}#${id}`)
  .derive('sk', [], () => 'META')
  .key('pk', 'sk')
  .use(timestamps('createdAt', 'updatedAt'), validated(z.union([userSchema, teamSchema])));
export const users = app
  .only('type', 'user')
  .derive('name', ['email'], ({ email }) => email)
  .index('byName', 'name', 'updatedAt');
is<string | undefined>()((await users.get({ type: 'user', id: '1' }))?.name);
users.create({ type: 'user', id: '1', email: 'a' });
// @ts-expect-error
users.get({ type: 'team', id: '1' });
table(client, 'app')
  .derive('pk', ['id'], ({ id }) => `${id}`)
  .key('pk')
  .get({ id: 1 });

// A table of which more is known stands for one of which less is.
export const plain: Table<Order, 'user' | 'id', 'byStatus'> = table<Order>(client, 'app').key('user', 'id').index('byStatus', 'status');

// Queries by values.
const { S } = orders.paths;
is<string | undefined>()((await orders.query({ user: 'ada' }, { range: S('sk').beginsWith('ORDER#') }).first())?.id);
orders.query(key);
orders.query({ pk: 'USER#ada', id: '1' });
orders.query({ status: 'open', region: 'us' }, { index: 'gsi1', descending: true });
orders.query({ gsi1pk: 'OPEN#us', placedAt: '2026' }, { index: 'gsi1' });
is<string | undefined>()((await orders.query({ placedAt: '2026', status: 'open' }, { index: 'byYear' }).first())?.pk);
users.query({ email: 'a' }, { index: 'byName' });
plain.query({ user: 'ada' });
table<Order>(client, 'app').key('user', 'id').query({ user: 'ada' });
table(client, 'app').key('pk').query({ pk: 1 });
const all = table<Order>(client, 'app').derive('pk', [], () => 'ALL');
export const listed = all.derive('sk', ['user', 'id'], ({ user, id }) => user + id).key('pk', 'sk');
listed.query({});
listed.query(key);
// @ts-expect-error
listed.query({ user: 'ada' });
// @ts-expect-error
orders.query({ id: '1' });
// @ts-expect-error
orders.query({ user: 'ada', status: 'open' });
// @ts-expect-error
orders.query({ user: 'ada' }, { index: 'gsi1' });
// @ts-expect-error
orders.query({ status: 'open' }, { index: 'gsi1' });
// @ts-expect-error
orders.query({ status: 'open', region: 'us' });
// @ts-expect-error
orders.query({ status: 'opne', region: 'us' }, { index: 'gsi1' });

// Expiry.
orders
  .derive('ttl', ['placedAt'], ({ placedAt }) => Date.parse(placedAt) / 1000)
  .expiring('ttl', { now: () => new Date() })
  .get(key);
// @ts-expect-error
orders.expiring('placedAt');
