// Helpers that applications write around a table, and types that they derive from it.
import { and, type Condition, ExpressionSpecBuilder, not, or, type Path, paths, remove } from 'dynamodb-xspec';
import { type Extension, type QueryOptions, type ScanOptions, type Table, table, timestamps, versioned } from 'dynamodb-xspec/sdk';
import { is, type User } from './model.js';

declare const users: Table<User, 'org' | 'id', 'byStatus'>;
declare const user: User;
declare const extensions: Extension<string>[];
declare const conditions: Condition<User>[];

export const extend = <E extends Extension<string>>(extension: E) => void users.use(extension);
export const extendAll = <Es extends Extension<string>[]>(...all: Es) => void users.use(...all);
export const lockOn = <Name extends string>(name: Name) => void users.use(versioned(name));
export const stamp = <Name extends string>(name: Name) => void users.use(timestamps(name, name));
export const lockAny = <T, K extends string>(any: Table<T, K>, name: string) => void any.use(versioned(name), ...extensions);
export const byIndex = <T, Index extends string>(any: Table<T, 'id', Index>, index: Index) => void any.scan({ index });
export const project = <P extends Path>(path: P) => new ExpressionSpecBuilder().addProjection(path).addUpdate(remove(path));
export const all = (options: ScanOptions<User, 'byStatus'>): Promise<User[]> => users.scan(options).toArray();
export const some = (options?: QueryOptions<User, 'byStatus'>): Promise<User[]> => users.query(paths<User>().S('org').eq(''), options).toArray();
export const none = <T>(...each: Condition<T>[]): Condition<T> => not(or(...each));

// biome-ignore lint/suspicious/noExplicitAny: applications write this
export const anyTable: Table<any, any> = table<User>(null as never, '').key('org', 'id');

declare const stored: Awaited<ReturnType<typeof users.put>>;
is<User>()(stored);
export const save: (item: User) => Promise<User> = users.put;
export const key: Parameters<typeof users.get>[0] = user;
export const cursor: QueryOptions['index'] = 'any';
is<Condition<User>[]>()(conditions.map(not));
is<Condition<User> | undefined>()(and(...conditions));
users.index<'byAge'>('byAge', 'age', 'id').scan<['id']>({ index: 'byAge', projection: ['id'] });
const { use, index } = users;
use(versioned('age'));
index('byAge', 'age');
