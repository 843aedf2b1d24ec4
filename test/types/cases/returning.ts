// What patch, delete and fromStream resolve to.
import { type StreamChange, type Table, type TableOf, table } from 'dynamodb-xspec/sdk';
import { is } from './model.js';

interface User {
  id: string;
  name: string;
}
const users = table<User>(null as never, 'users').key('id');
const key = { id: '1' };

is<User>()(await users.patch(key, {}));
is<User>()(await users.patch(key, {}, { upsert: true }));
is<undefined>()(await users.patch(key, {}, { returnValues: 'NONE' }));
is<User | undefined>()(await users.delete(key));
is<User | undefined>()(await users.delete(key, { returnValues: 'ALL_OLD' }));
is<undefined>()(await users.delete(key, { returnValues: 'NONE' }));
// @ts-expect-error
users.patch(key, {}, { returnValues: 'ALL_OLD' });
// @ts-expect-error
users.tx.patch(key, {}, { returnValues: 'NONE' });

// Types that are derived from the calls, and stubs of them, have the usual result.
declare const patched: Awaited<ReturnType<typeof users.patch>>;
declare const deleted: Awaited<ReturnType<typeof users.delete>>;
is<User>()(patched);
is<User | undefined>()(deleted);
declare const user: User;
export const stub: Pick<Table<User, 'id'>, 'patch' | 'delete'> = {
  patch: async () => user,
  delete: async ({ id }) => (id ? user : undefined),
};
export const short: TableOf<User, { id: string }> = users;
export const rename = <T extends User>(items: Table<T, 'id'>, item: T): Promise<T> => items.patch(items.keyOf(item), item);
export const drop = <T extends User>(items: Table<T, 'id'>, item: T): Promise<T | undefined> => items.delete(items.keyOf(item));
void (async (...all: Parameters<typeof users.patch>): Promise<User> => users.patch(...all));

// The key of a stream record is one that the table takes.
const change = await users.fromStream({});
is<string>()(change.key.id);
is<boolean>()(change.expired);
users.get(change.key);
export const known: StreamChange<User, User> = change;
