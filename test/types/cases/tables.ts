import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { DynamoDBDocument, DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
import { type Action, S as anyS, paths, track } from 'dynamodb-xspec';
import { type Extension, type Table, table, timestamps, transactGet, transactWrite, validated, versioned } from 'dynamodb-xspec/sdk';
import { z } from 'zod';
import { type Customer, is, type Order, type User } from './model.js';

interface Note {
  id: string;
  text: string;
  version: number;
  createdAt: string;
  updatedAt: string;
}

const client = new DynamoDBClient({});
const audit: Extension = { beforeWrite: ({ operation }) => console.log(operation), afterRead: async (item) => item };
const { S, N } = paths<User>();
declare const user: User;
declare const order: Order;
const key = { org: 'o', id: '1' };

// Exported, so that their declarations must be expressible.
export const unkeyed = table<User>(DynamoDBDocumentClient.from(client), 'users');
export const users = unkeyed.key('org', 'id').index('byStatus', 'status', 'age').index('multi', ['org', 'nickname'], ['age', 'big']);
export const notes = table<Note>(DynamoDBDocument.from(client), 'notes')
  .key('id')
  .use(versioned('version'), timestamps('createdAt', 'updatedAt'), validated(z.object({})), audit);
export const titles = notes.codec({ encode: (title: string) => ({ id: title, text: title }), decode: (note) => note.text });
export const single = table<Customer | Order>(client, 'single').key('pk').index('byTotal', 'kind', 'total');
export const plain = table(client, 'plain').key('pk');
export const results = users.scan({ projection: ['id', 'logins[0].at'] });
export const found = users.get(key, { projection: ['profile.city'] });
export const actions = [users.tx, users.tx.get(key), users.tx.delete(key)] as const;

// @ts-expect-error
table({}, 'users');
// @ts-expect-error
unkeyed.key('nope');
// @ts-expect-error
unkeyed.key('nickname');
// @ts-expect-error
unkeyed.key('org', 'admin');
// @ts-expect-error
users.index('bad', 'profile');

is<User | undefined>()(await users.get(key));
is<{ id: string; age: number } | undefined>()(await users.get(key, { projection: ['id', N('age')] }));
is<User>()(await users.put(user, { condition: S('id').notExists(), signal: AbortSignal.timeout(1) }));
is<User>()(await users.update(key, [N('age').add(1), anyS('x').remove()]));
is<undefined>()(await users.update(key, N('age').add(1), { returnValues: 'NONE' }));
is<User | undefined>()(await users.delete(key, { expectedVersion: 1 }));
is<User>()((await users.save(track(user))).item);
is<User[]>()(await users.query(S('status').eq('active'), { index: 'byStatus', filter: undefined }).toArray());
is<{ id: string }[]>()((await users.scan({ projection: ['id'], segments: 2 }).page()).items);
is<({ age: number } | undefined)[]>()(await users.batchGet([key], { projection: ['age'] }));
for await (const each of users.scan()) is<User>()(each);
users.save(track(key).update(N('age').add(1)));
users.save(track<User>(key));
users.batchWrite({ put: users.scan(), delete: [key] });
// @ts-expect-error
users.get({ org: 'o' });
// @ts-expect-error
users.get({ org: 'o', id: 1 });
// @ts-expect-error
users.get({ org: 'o', id: '1', age: 1 });
// @ts-expect-error
users.get(key, { projection: ['id', 'nope'] });
// @ts-expect-error
users.put(key);
// @ts-expect-error
users.update(key, paths<Order>().N('total').add(1));
// @ts-expect-error
users.delete(key, { condition: paths<Order>().N('total').gt(1) });
// @ts-expect-error
users.save(track(order));
// @ts-expect-error
users.query(S('org').eq('o'), { index: 'nope' });
// @ts-expect-error
users.query(S('org').eq('o'), { segments: 2 });
// @ts-expect-error
users.scan({ descending: true });
// @ts-expect-error
users.batchWrite({ put: [key] });

is<Note>()(await notes.put({ id: '1', text: 'x' }));
// @ts-expect-error
notes.put({ id: '1' });
// @ts-expect-error
notes.scan({ index: 'byStatus' });
is<string>()(await titles.put('x'));
is<{ text: string } | undefined>()(await titles.get({ id: '1' }, { projection: ['text'] }));
single.put(order, { condition: paths<Order>().N('total').gt(0) });
plain.put(order, { condition: S('id').exists() });
is<Record<string, unknown> | undefined>()(await plain.get({ pk: 1n }, { projection: ['any'] }));

is<[User | undefined, { text: string } | undefined]>()(await transactGet([users.tx.get(key), notes.tx.get({ id: '1' }, { projection: ['text'] })]));
transactWrite([users.tx.delete(key), Math.random() ? users.tx.delete(key) : undefined, [key].map((each) => [users.tx.delete(each)])]);
// @ts-expect-error
transactWrite([users.tx.delete(key), [users.tx.get(key)]]);
// @ts-expect-error
transactWrite([Math.random() > 0 && users.tx.delete(key)]);
transactWrite([users.tx.check(key, S('id').exists()), notes.tx.put({ id: '1', text: 'x' })], { token: 't' });
// @ts-expect-error
transactWrite([users.tx.get(key)]);
// @ts-expect-error
transactGet([users.tx.delete(key)]);

table<Record<string, unknown>>(client, 'loose').key('pk').index('byAny', 'other').get({ pk: 1 });
export const touch = <T>(to: Table<T, 'id'>, at: Parameters<typeof to.get>[0], action: Action<T>) => to.update(at, action);
