// The builder in one call, and what may be spread into a command.
import { UpdateItemCommand } from '@aws-sdk/client-dynamodb';
import { DeleteCommand, GetCommand, PutCommand, QueryCommand, ScanCommand, TransactWriteCommand, UpdateCommand } from '@aws-sdk/lib-dynamodb';
import {
  and,
  diff,
  forCheck,
  forDelete,
  forGet,
  forPut,
  forQuery,
  forScan,
  forUpdate,
  M,
  mergePatch,
  N,
  parseUpdate,
  paths,
  S,
  setAll,
  track,
} from 'dynamodb-xspec';
import { marshallSpec } from 'dynamodb-xspec/sdk';
import type { Order, User } from './model.js';

const target = { TableName: 't', Key: { id: '1' } };
const typed = paths<User>();

// Only a spec may be spread.
// @ts-expect-error
new UpdateCommand({ ...target, ...N('n').add(1) });
// @ts-expect-error
new UpdateCommand({ ...target, ...setAll({ n: 2 }) });
// @ts-expect-error
new UpdateCommand({ ...target, ...typed.setAll({ age: 2 }) });
// @ts-expect-error
new UpdateCommand({ ...target, ...M('m').setAll({ n: 2 }) });
// @ts-expect-error
new UpdateCommand({ ...target, ...diff({}, {}) });
// @ts-expect-error
new UpdateCommand({ ...target, ...mergePatch({}) });
// @ts-expect-error
new UpdateCommand({ ...target, ...parseUpdate('REMOVE a', {}) });
// @ts-expect-error
new UpdateCommand({ ...target, ...track({}).actions });

// The specs fit the commands without a cast.
const [adult, older, org] = [typed.N('age').ge(18), typed.N('age').add(1), typed.S('org').eq('a')];
new UpdateCommand({ ...target, ...forUpdate([older, S('other').remove(), undefined, typed.setAll({ admin: true })], and(adult, S('x').exists())) });
new UpdateItemCommand({ TableName: 't', Key: {}, ...marshallSpec(forUpdate(older)) });
new PutCommand({ TableName: 't', Item: {}, ...forPut(undefined) });
new DeleteCommand({ ...target, ...forDelete(adult) });
new GetCommand({ ...target, ...forGet(['any', ['a.b', 0]]) });
new QueryCommand({ TableName: 't', ...forQuery(org, { filter: adult, projection: ['id', 'profile.city', typed.N('age')] }) });
new ScanCommand({ TableName: 't', ...forScan() });
new TransactWriteCommand({
  TransactItems: [
    { Update: { ...target, ...forUpdate(older, adult) } },
    { Put: { TableName: 't', Item: {}, ...forPut(adult) } },
    { Delete: { ...target, ...forDelete(adult) } },
    { ConditionCheck: { ...target, ...forCheck(adult) } },
  ],
});

// The item's type is inferred, and the other parts are checked against it.
declare const names: string[];
forGet(names);
forScan({ filter: S('a').exists(), projection: names });
forQuery(S('a').eq('a'), { filter: adult, projection: ['id'] });
forGet([typed.S('id'), 'profile.city']);
forScan<User>({ projection: ['id', typed.S('profile.city')] });
export const generic = <T extends User>() => forUpdate(paths<T>().N('age').add(1), paths<T>().S('id').exists());
// @ts-expect-error
forQuery(org, { projection: ['profile.cty'] });
// @ts-expect-error
forScan({ filter: adult, projection: ['nmae'] });
// @ts-expect-error
forGet([typed.S('id'), 'nmae']);
// @ts-expect-error
forScan<User>({ projection: ['nmae'] });
// @ts-expect-error
forUpdate(older, paths<Order>().N('total').gt(1));
// @ts-expect-error
forUpdate(older, older);
// @ts-expect-error
forUpdate(adult);
// @ts-expect-error
forQuery(org, adult);
// @ts-expect-error
forScan(adult);
// @ts-expect-error
forCheck(undefined);

// The options of setAll.
declare const either: boolean;
setAll({ a: null }, { removeNulls: true, ifNotExists: either });
typed.setAll({ nickname: null, age: 1 }, { removeNulls: true });
typed.setAll({ deletedAt: null }, { ifNotExists: true });
typed.setAll({ age: 1 }, { removeNulls: either });
typed.M('profile').setAll({ zip: null }, { removeNulls: true });
typed.M('balances').setAll({ gold: null }, { removeNulls: true });
export const removing = <T extends User>() => paths<T>().setAll({ nickname: null }, { removeNulls: true });
// @ts-expect-error
typed.setAll({ nickname: null });
// @ts-expect-error
typed.setAll({ nickname: null }, { removeNulls: either });
// @ts-expect-error
typed.setAll({ deletedAt: null }, { removeNulls: true });
// @ts-expect-error
typed.M('profile').setAll({ city: null }, { removeNulls: true });
// @ts-expect-error
typed.setAll({ nmae: 1 }, { ifNotExists: true });
// @ts-expect-error
setAll({ a: 1 }, { b: 2 });

// A typed merge patch.
forUpdate(typed.mergePatch({ profile: { zip: null, geo: { lat: 1 } }, nickname: null }, {}), adult);
// @ts-expect-error
typed.mergePatch({ nmae: 1 });
// @ts-expect-error
typed.mergePatch({ profile: { city: null } });
// @ts-expect-error
typed.mergePatch({ age: '1' });

// in takes one value or an array.
declare const statuses: User['status'] | User['status'][];
declare const texts: string | readonly string[];
typed.S('status').in(statuses);
S('a').in(texts);
// @ts-expect-error
typed.S('status').in(texts);
