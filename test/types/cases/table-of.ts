import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { N, paths } from 'dynamodb-xspec';
import { isoDate, type MergePatch, type TableOf, table, timestamps, transactGet, transactWrite } from 'dynamodb-xspec/sdk';
import { app, type Order, orders, plain, users } from './derived.js';
import { is } from './model.js';
import { users as people } from './service.js';

type OrderKey = Pick<Order, 'user' | 'id'>;
const client = new DynamoDBClient({});

export async function use(any: TableOf<Order, OrderKey>, key: OrderKey, order: Order) {
  const { S } = paths<Order>();
  is<Order | undefined>()(await any.get(key, { consistentRead: true }));
  is<Order>()(await any.create(order));
  is<Order>()(await any.update(key, [N('n').add(1), S('status').set('paid')], { mustExist: true, condition: S('status').eq('open') }));
  is<Order>()(await any.patch(key, { region: null, placedAt: new Date() }, { upsert: true }));
  is<Order>()(await any.modify(key, (found) => ({ ...found, status: 'paid' })));
  is<Order | undefined>()(await any.query({ user: key.user }, { range: S('id').gt('1') }).first());
  is<Order[]>()(await any.query({ status: 'open', region: 'eu' }, { index: 'gsi1' }).toArray());
  is<[Order | undefined]>()(await transactGet([any.tx.get(key)]));
  await transactWrite([any.tx.patch(key, { status: 'paid' }), any.tx.delete(key, { mustExist: true })]);
  // @ts-expect-error
  any.get({ user: 'ada' });
  // @ts-expect-error
  any.patch(key, { status: 'opne' });
}

const dated = table<Order>(client, 'app').convert({ placedAt: isoDate }).key('user', 'id');
export const fitting: TableOf<Order, OrderKey>[] = [orders, plain, dated, dated.use(timestamps('a', 'b')).only('status', 'open', 'paid').expiring('version')];
export const byStoredKey: TableOf<Order, { pk: string; sk: string }> = orders;
export const coded: TableOf<{ order: Order }, OrderKey>['get'] = dated.codec({
  encode: (each: { order: Order }) => each.order,
  decode: (order) => ({ order }),
}).get;
// @ts-expect-error
export const otherItem: TableOf<Order, OrderKey> = people;
// @ts-expect-error
export const halfKey: TableOf<Order, { user: string }> = orders;

interface User {
  type: 'user';
  id: string;
  email: string;
  updatedAt: string;
}
export const ofKind: TableOf<User, Pick<User, 'type' | 'id'>> = users;
// @ts-expect-error
export const ofAllKinds: TableOf<User, Pick<User, 'type' | 'id'>> = app;

export class Repository<Item, Key> {
  constructor(readonly items: TableOf<Item, Key>) {}
  get = (key: Key): Promise<Item | undefined> => this.items.get(key);
  patch = (key: Key, patch: MergePatch<Item>): Promise<Item> => this.items.patch(key, patch);
  list = (values: Partial<Key>): Promise<Item[]> => this.items.query(values).toArray();
}
is<Order | undefined>()(await new Repository<Order, OrderKey>(orders).get({ user: 'ada', id: '1' }));
export const inferred = new Repository(orders).get({ user: 'ada', id: '1' }).then((found) => found?.status);
