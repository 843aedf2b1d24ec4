// Code that is generic in its item. Each program that compiles stands beside its nearest wrong one.
import * as x from 'dynamodb-xspec';
import { type Action, type Actions, attribute, forUpdate, paths } from 'dynamodb-xspec';
import { type Table, type TableOf, table } from 'dynamodb-xspec/sdk';
import { is, type Order, type User } from './model.js';

interface Entity {
  tenant: string;
  id: string;
}
declare const stamp: Action;
declare const foreign: Actions<Order>;
const key = { tenant: 'a', id: '1' };

// Actions stand inside an array of actions.
export function nesting<T extends Entity>(items: Table<T, 'tenant' | 'id'>, short: TableOf<T, Entity>, item: T, actions: Actions<T>) {
  forUpdate([actions, stamp]);
  forUpdate([actions, stamp], paths<T>().S('id').exists());
  forUpdate<T>([actions, stamp]);
  x.forParents([actions, stamp], paths<T>().S('id').exists());
  items.update(key, [actions, stamp]);
  items.update(key, [actions, x.remove('note')], { condition: x.attribute_exists('id') });
  items.tx.update(key, [stamp, actions]);
  items.delete(key, { condition: x.attribute_exists('id') });
  short.update(key, [actions, stamp]);
  short.tx.update(key, [actions, stamp]);
  new x.ExpressionSpecBuilder<T>().addUpdate([actions, stamp]);
  x.track(item).update([actions, stamp]);
  is<T>()(x.applyUpdate([actions, stamp], item));
  // @ts-expect-error
  items.update(key, [foreign, stamp]);
  // @ts-expect-error
  items.update(key, [actions, x.S('id').exists()]);
  // @ts-expect-error
  forUpdate([actions, x.S('id').exists()]);
  // @ts-expect-error
  new x.ExpressionSpecBuilder<T>().addUpdate([foreign, stamp]);
}
declare const ofUser: Actions<User>;
forUpdate([ofUser, stamp], paths<User>().S('id').exists());
// @ts-expect-error
forUpdate([ofUser, stamp], paths<Order>().N('total').gt(0));
// @ts-expect-error
x.forParents([ofUser, stamp], paths<Order>().N('total').gt(0));
// @ts-expect-error
forUpdate<User>([foreign, stamp]);

// An untyped attribute takes a value that only a check at run time can tell about.
export function setting<T extends Entity, K extends keyof T & string>(name: K, value: T[K], values: T[K][], given: unknown) {
  const at = attribute([name]);
  const actions: Action<T>[] = [at.set(value), at.set(given), at.setIfNotExists(value), at.set(at.ifNotExists(given))];
  const conditions: x.Condition<T>[] = [at.eq(value), at.ne(given), at.lt(value), at.le(given), at.gt(value), at.ge(given), at.between(value, given)];
  return [actions, conditions, at.in(values), at.in(...values), at.in(given), at.in(value, value), at.beginsWith(given), at.contains(value)].length;
}
export const unconstrained = <T, K extends keyof T>(item: T, name: K) => attribute('a').set(item[name]);
export const byOperator = (operator: 'eq' | 'lt' | 'beginsWith' | 'contains', value: unknown) => attribute('a')[operator](value);
declare const given: unknown;
declare const maybe: string | undefined;
// @ts-expect-error
attribute('a').set(new Date());
// @ts-expect-error
attribute('a').eq(new Date());
// @ts-expect-error
attribute('a').set(maybe);
// @ts-expect-error
attribute('a').lt(maybe);
// @ts-expect-error
attribute('a').lt(true);
// @ts-expect-error
attribute('a').between(given, new Date());
// @ts-expect-error
attribute('a').in('a', new Date());
// @ts-expect-error
attribute('a').in(maybe);
// @ts-expect-error
attribute('a').set(x.S('b').size());
// @ts-expect-error
export const ofDate = <D extends Date>(date: D) => attribute('a').set(date);
// @ts-expect-error
export const orUndefined = <T, K extends keyof T>(value: T[K] | undefined) => attribute('a').set(value);
// @ts-expect-error
x.S('a').set(given);
// @ts-expect-error
paths<User>().attribute('age').set(given);

// A table that a generic class makes gives the class's items.
export class Repository<T extends Entity> {
  private readonly plain = table<T>(null as never, 'app').key('tenant', 'id');
  private readonly composed = table<T>(null as never, 'app')
    .compose({ pk: 'TENANT#{tenant}', sk: 'ITEM#{id}' })
    .key('pk', 'sk')
    .compose({ byId: '{id}' })
    .index('byId', 'byId', 'tenant');

  async list(tenant: string, after: string | undefined): Promise<T[][]> {
    return [
      await this.plain.query({ tenant }).toArray(),
      await this.plain.query({ tenant, id: { gt: after } }, { limit: 1 }).toArray(),
      await this.composed.query({ tenant }).toArray(),
      await this.composed.query({ tenant, id: { beginsWith: 'a' } }).toArray(),
      await this.composed.query({ id: tenant }, { index: 'byId' }).toArray(),
    ];
  }

  async store(item: T): Promise<(T | undefined)[]> {
    await this.composed.batchWrite({ put: [item], delete: [item, key] });
    this.composed.tx.create(item);
    return [await this.composed.put(item), await this.composed.get(this.composed.keyOf(item)), await this.composed.modify(key, () => item)];
  }

  wrong(tenant: string): void {
    // @ts-expect-error
    this.plain.query({ id: tenant });
    // @ts-expect-error
    this.plain.query({ tenant: 1 });
    // @ts-expect-error
    this.composed.query({ tenant, id: { gte: 'a' } });
    // @ts-expect-error
    this.composed.get({ tenant });
    // @ts-expect-error
    this.composed.put(key);
  }
}

// An input of the partition key may come again in the sort key.
interface Post {
  user: string;
  at: string;
  views: number;
}
const posts = table<Post>(null as never, 'app')
  .compose({ pk: 'U#{user}', sk: '{at}#{user}' })
  .key('pk', 'sk');
export const byId = <Id extends string>(user: Id) => posts.query({ user });
export const byPick = <P extends Post>(picked: Pick<P, 'user'>) => posts.query(picked);

// Wrappers.
declare const more: Action<Post>;
export const flattening: typeof posts.update = (at, actions, options) => posts.update(at, [actions, more].flat(), options);
export const nested: typeof posts.update = (at, actions, options) => posts.update(at, [actions, more], options);
export const keyThenPut = <M>(items: Table<Post, 'user', never, M>, post: Parameters<typeof items.keyOf>[0]) => items.put(post);
export const putThenKey = <M>(items: Table<Post, 'user', never, M>, post: Parameters<typeof items.put>[0]) => items.keyOf(post);
const { setAll } = paths<Post>();
export const zeroing: typeof setAll = (fields) => setAll({ ...fields, views: 0 });
declare const frozen: [Readonly<Action<Post>>, Readonly<x.Tracker<Post>['actions']>];
posts.update({ user: 'a', at: 'b' }, frozen[0]);
posts.update({ user: 'a', at: 'b' }, frozen[1]);
