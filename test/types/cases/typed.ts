import * as untyped from 'dynamodb-xspec';
import { and, type Condition, ExpressionSpecBuilder, not, or, type Projected, paths, project, track } from 'dynamodb-xspec';
import { type Customer, type Email, is, type Order, Role, type User } from './model.js';

// Exported, so that their declarations must be expressible.
export const { S, N, B, BOOL, NULL, SS, NS, BS, L, M, attribute, setAll, remove, minus } = paths<User>();
export const { attribute_exists, attribute_not_exists, attribute_type, if_not_exists, list_append } = paths<User>();
export const orders = paths<Order>();
export const items = paths<Customer | Order>();
export const builder = new ExpressionSpecBuilder<User>();
export const parts = [S('id'), SS('tags').size(), N('age').ifNotExists(0), L('grid').listAppend([]), M('profile'), attribute('meta')] as const;
export const fallback = untyped.if_not_exists('a', 1);

declare const user: User;
declare const text: string;
declare const index: number;
declare const email: Email;
declare const period: 'day' | 'week';
declare const field: 'id' | 'nickname';
declare const mixed: 'id' | 'age';

// Paths.
S('profile.city');
N('profile.geo.lat');
N('logins[0].at');
N(`logins[${index}].at`);
N(['logins', index, 'at']);
N('grid[0][1]');
S('frozen[3]');
N('point[0]');
S('point[1]');
N('balances.gold');
N(['balances', text]);
N(`balances.${text}`);
N(['limits', period]);
S('byYear.2024');
N('lookup.any.n');
N('both.b');
BOOL('flags.flag_beta');
S('thread.replies[0].replies[1].parent.parent.text');
S(['a.b']);
S(field);
N('meta.any[0].depth');
SS('loose.any');
// @ts-expect-error
S('nmae');
// @ts-expect-error
S('profile.cty');
// @ts-expect-error
N('profile.geo.lng');
// @ts-expect-error
N('logins[0].when');
// @ts-expect-error
N(['logins', 0, 'when']);
// @ts-expect-error
S('thread.replies[0].parent.txt');
// @ts-expect-error
N('logins.0.at');
// @ts-expect-error
N('logins.length');
// @ts-expect-error
N('tags.size');
// @ts-expect-error
N('id.length');
// @ts-expect-error
S('tags[0]');
// @ts-expect-error
N('logins[x].at');
// @ts-expect-error
N('logins[0');
// @ts-expect-error
N('grid[-1][0]');
// @ts-expect-error
N('point[2]');
// @ts-expect-error
N('balances.');
// @ts-expect-error
N('balances.a.b');
// @ts-expect-error
N(['balances', 0]);
// @ts-expect-error
N(['limits', text]);
// @ts-expect-error
S(['byYear', 2024]);
// @ts-expect-error
BOOL('flags.beta');
// @ts-expect-error
S('a.b');
// @ts-expect-error
S(text);
// @ts-expect-error
S(mixed);
// @ts-expect-error
S([]);

// An operand of the wrong type for its path.
// @ts-expect-error
S('age');
// @ts-expect-error
N('point[1]');
// @ts-expect-error
SS('scores');
// @ts-expect-error
NS('tags');
// @ts-expect-error
L('tags');
// @ts-expect-error
M('logins');
// @ts-expect-error
M('exact');
// @ts-expect-error
B('id');
// @ts-expect-error
NULL('id');
// @ts-expect-error
BOOL('profile');

// Values.
S('status').set('banned');
S('status').beginsWith('act').and(S('status').contains(text));
S('role').in(Role.Admin, Role.Guest);
S('email').set(email);
S('deletedAt').set(text);
NULL('deletedAt').set();
attribute('deletedAt').set(null);
BOOL('admin').set(true);
N('big').set(1n);
N('big').add(1);
N('exact').set(user.exact);
B('avatar').set(new Uint8Array());
SS('sizes').append('s', 'm');
SS('tags').set(user.tags);
NS('scores').delete([1]);
BS('keys').contains(user.avatar);
L('logins').append({ at: 1 });
L('logins').set(
  L('logins')
    .ifNotExists([])
    .listAppend({ at: 1 }, [{ at: 2 }]),
);
L('frozen').set(['a']);
L('frozen').contains('a');
L('point').set([1, 'a']);
M('profile').setAll({ zip: 1, city: undefined });
M('balances').setAll({ [text]: 1 });
M('lookup').setAll({ a: { n: 1 } });
attribute('meta').set({ any: 'thing' });
S('loose').set('x');
setAll({ age: 1, nickname: undefined, deletedAt: null });
// @ts-expect-error
S('status').set('deleted');
// @ts-expect-error
S('status').set(text);
// @ts-expect-error
S('status').eq('deleted');
S('status').between('active', 'zzz');
// @ts-expect-error
S('status').between('active', 1);
// @ts-expect-error
S('status').in('active', 'deleted');
// @ts-expect-error
S('status').in(['deleted']);
// @ts-expect-error
S('status').setIfNotExists('deleted');
// @ts-expect-error
S('role').set('admin');
// @ts-expect-error
S('email').set(text);
// @ts-expect-error
S('nickname').set(undefined);
// @ts-expect-error
N('age').set(1n);
// @ts-expect-error
attribute('age').set('1');
// @ts-expect-error
attribute('id').set(null);
// @ts-expect-error
SS('sizes').append('xl');
// @ts-expect-error
SS('sizes').set(new Set(['xl']));
// @ts-expect-error
SS('sizes').contains('xl');
// @ts-expect-error
L('logins').append({ at: '1' });
// @ts-expect-error
L('logins').prepend({});
// @ts-expect-error
L('logins').listAppend(1);
// @ts-expect-error
L('grid').listAppend([1]);
// @ts-expect-error
L('frozen').contains(1);
// @ts-expect-error
L('point').append(1);
// @ts-expect-error
M('profile').set({ city: 'x' });
// @ts-expect-error
M('profile').setAll({ town: 'x' });
// @ts-expect-error
M('balances').setAll({ gold: '1' });
// @ts-expect-error
setAll({ age: '1' });
// @ts-expect-error
setAll({ age: null });
// @ts-expect-error
setAll({ agee: 1 });

// Operands as arguments.
S('status').eq(S('id'));
S('id').set(S('status'));
N('age').lt(L('logins').size());
N('age').set(N('profile.zip').ifNotExists(N('age')).plus(N('big')));
// @ts-expect-error
S('id').eq(N('age'));
// @ts-expect-error
attribute('id').eq(attribute('age'));
// @ts-expect-error
S('status').set(S('id'));
// @ts-expect-error
SS('sizes').set(SS('tags'));
// @ts-expect-error
L('frozen').set(L('logins'));
// @ts-expect-error
L('frozen').listAppend(L('logins'));
// @ts-expect-error
S('id').eq(orders.S('pk'));

// Removal.
S('nickname').remove();
M('profile.geo').remove();
N(['balances', text]).remove();
N('balances.gold').remove();
M('logins[0]').remove();
BOOL('flags.flag_a').remove();
remove('nickname');
remove(S('nickname'));
remove(untyped.S(text));
// @ts-expect-error
N('age').remove();
// @ts-expect-error
S('deletedAt').remove();
// @ts-expect-error
N('profile.geo.lat').remove();
// @ts-expect-error
N('limits.day').remove();
// @ts-expect-error
N('point[0]').remove();
// @ts-expect-error
S(field).remove();
// @ts-expect-error
remove('age');
// @ts-expect-error
remove(N('age'));
// @ts-expect-error
remove('nope');

// The free functions.
attribute_exists('profile.zip')
  .and(attribute_not_exists(S('id')))
  .and(attribute_type(['meta'], 'M'));
N('age').set(if_not_exists('profile.zip', 0).plus(1));
N('age').set(if_not_exists(N('profile.zip'), N('age')));
N('age').set(minus(100, N('age')));
S('status').set(if_not_exists('status', 'active'));
L('frozen').set(list_append('frozen', 'a'));
L('frozen').set(list_append(L('frozen'), ['a']));
L('frozen').set(list_append(['a'], 'frozen'));
L('frozen').set(list_append(if_not_exists('frozen', []), 'a'));
// @ts-expect-error
attribute_exists('nope');
// @ts-expect-error
if_not_exists('status', 'deleted');
// @ts-expect-error
list_append('frozen', 1);
// @ts-expect-error
list_append([1], 'frozen');
// @ts-expect-error
list_append('id', 'a');
L('frozen').set(list_append(['frozen'], ['a']));
L('frozen').set(list_append(L(['frozen']), 'a'));
// @ts-expect-error
list_append(['frozen'], 'a');

// Unions of items.
items.N('total').gt(0).and(items.S('kind').eq('order')).and(items.S('name').exists());
items.S('note').remove();
new ExpressionSpecBuilder<Customer | Order>()
  .addUpdate(orders.N('total').add(1), items.S('name').set('x'))
  .withCondition(items.S('pk').exists().and(orders.N('total').gt(0)));
// @ts-expect-error
items.S('kind').eq('other');
items.N('total').remove();
// @ts-expect-error
items.S('pk').remove();

// Item types keep apart, and untyped expressions fit everywhere.
const [mine, theirs, plain] = [S('id').exists(), orders.S('pk').exists(), untyped.S('x').exists()];
builder
  .withCondition(and(plain, mine, undefined))
  .addCondition(or(mine, plain))
  .addCondition(not(mine))
  .addCondition(plain);
builder.addUpdate(untyped.remove('x'), untyped.setAll({ x: 1 }), [N('age').add(1), untyped.N('x').add(1)]);
builder.addUpdate(S('status').set(untyped.S('x')), N('age').set(untyped.N('x').plus(1)), untyped.S('x').set(S('id')));
new ExpressionSpecBuilder().withCondition(mine).addUpdate(N('age').add(1)).addProjection(S('id'));
is<Condition<User>>()(plain.and(mine));
is<Condition<User>>()(mine.or(plain));
export const annotated: Condition<User> = plain;
// @ts-expect-error
builder.withCondition(theirs);
// @ts-expect-error
builder.withKeyCondition(plain.and(theirs));
// @ts-expect-error
builder.addCondition(not(and(plain, theirs)));
// @ts-expect-error
builder.addUpdate(orders.N('total').add(1));
// @ts-expect-error
builder.addUpdate(orders.setAll({ total: 1 }));
// @ts-expect-error
mine.and(theirs);
// @ts-expect-error
and(mine, theirs);
// @ts-expect-error
new ExpressionSpecBuilder<Order>().withCondition(paths<{ pk: string; other?: 1 }>().S('pk').exists());

// Projections.
builder.addProjection('profile.city').addProjections('id', ['balances', text], N('age'), untyped.S('x'));
// @ts-expect-error
builder.addProjection('nope');
// @ts-expect-error
builder.addProjections('id', 'profile.nope');
// @ts-expect-error
builder.addProjection(orders.S('pk'));
declare function read<P>(): Projected<User, P>;
is<{ id: string; logins?: { at: number }[] }>()(read<'id' | 'logins[0].at'>());
is<{ profile: { city: string; zip?: number }; nickname?: string }>()(read<'profile.city' | 'profile.zip' | 'nickname'>());
is<{ profile?: { geo?: { lat: number } } }>()(read<'profile.geo.lat'>());
is<{ profile: User['profile'] }>()(read<'profile' | 'profile.city'>());
is<{ balances?: { gold?: number }; 'a.b': string }>()(read<'balances.gold' | ['a.b']>());
is<{ point?: string[]; grid?: number[][] }>()(read<'point[1]' | 'grid[0][1]'>());
is<{ id: string; age: number }>()(project(['id', N('age')], user));
declare const either: Projected<Customer | Order, 'kind' | 'total'>;
if (either.kind === 'order') is<number>()(either.total);

// Trackers.
export const changes = track(user).update(N('age').add(1), [untyped.remove('x')], setAll({ age: 1 }));
builder.addUpdate(changes.actions, track({ org: 'o', id: '1' }).update(N('age').add(1)).actions);
track<User>({ org: 'o', id: '1' }).update(N('age').add(1));
is<number>()(changes.current.age);
// @ts-expect-error
changes.update(orders.N('total').add(1));

// Generic helpers, and types with no known keys.
export function guarded<T>(action: untyped.Action<T>, ...conditions: Condition<T>[]) {
  return new ExpressionSpecBuilder<T>().addUpdate(action, [action]).withCondition(and(...conditions));
}
guarded(N('age').add(1), mine, plain).buildForUpdate();
export const anyBuilder: ExpressionSpecBuilder = builder;
paths<Record<string, unknown>>().S('any.path[0]').remove();
paths<Record<string, number>>().N(text).add(1);
paths<Partial<User>>().N('age').remove();
