// Items and fields that are unions. Each program that compiles stands beside its nearest wrong one.
import * as x from 'dynamodb-xspec';
import { forUpdate, paths } from 'dynamodb-xspec';
import { type TableOf, table } from 'dynamodb-xspec/sdk';
import { is } from './model.js';

type Pay = { kind: 'card'; last4: string; since: number } | { kind: 'bank'; iban: string; since: number };
type Parcel = { depot: string; id: string; at: string; pay: Pay; history: Pay[]; byPayer: Record<string, Pay>; size?: { kg: number } } & (
  | { state: 'stored'; shelf: number }
  | { state: 'out'; courier: string }
  | { state: 'lost'; courier: string; reported: boolean }
);
declare const state: Parcel['state'];
declare const text: string;
export const p = paths<Parcel>();
const start = table<Parcel>(null as never, 'parcels');
export const parcels = start.key('depot', 'id');
const key = { depot: 'a', id: '1' };

// A field may be removed if some member lacks it.
forUpdate([p.S('state').set('out'), p.S('courier').set('c'), p.N('shelf').remove()], p.S('state').eq('stored'));
p.remove('courier');
p.remove(p.BOOL('reported'));
p.S('pay.last4').remove();
p.remove(['pay', 'iban']);
p.remove('history[0].iban');
p.remove(['byPayer', text, 'iban']);
// @ts-expect-error
p.S('state').remove();
// @ts-expect-error
p.remove('at');
// @ts-expect-error
p.N('pay.since').remove();
// @ts-expect-error
p.remove(['pay', 'kind']);
// @ts-expect-error
p.remove('size.kg');
// @ts-expect-error
p.remove('shlef');

// A patch that sets the discriminant fits that member.
parcels.patch(key, { state: 'out', courier: 'c', shelf: null });
parcels.tx.patch(key, { state: 'stored', shelf: 1, courier: null, reported: null });
parcels.patch(key, { state });
p.mergePatch({ state: 'out', courier: 'c', shelf: null });
p.setAll({ state: 'out', courier: 'c', shelf: null }, { removeNulls: true });
export const short = (items: TableOf<Parcel, typeof key>) => items.patch(key, { state: 'out', courier: 'c', shelf: null });
// @ts-expect-error
parcels.patch(key, { state: 'out', courier: null });
// @ts-expect-error
parcels.patch(key, { state: 'out', shelf: 1 });
// @ts-expect-error
parcels.patch(key, { state, shelf: null });
// @ts-expect-error
parcels.patch(key, { state: null });
// @ts-expect-error
parcels.patch(key, { state: 'out', shelf: null }, { keepNulls: true });
// @ts-expect-error
p.mergePatch({ state: 'out', courier: null });
// @ts-expect-error
p.mergePatch({ state: 'out', shelf: 1 });
// @ts-expect-error
p.setAll({ state: 'out', courier: null }, { removeNulls: true });
// @ts-expect-error
p.setAll({ state: 'out', shelf: 1 });
// @ts-expect-error
p.setAll({ state: 'out', shelf: null });

// Any other patch takes the fields of any member.
parcels.patch(key, { shelf: null, courier: 'c' });
parcels.patch(key, { shelf: 1, reported: true, courier: null, size: null });
p.mergePatch({ shelf: null, reported: null });
p.setAll({ shelf: 1, reported: true });
p.setAll({ shelf: 1, courier: null }, { removeNulls: true });
// @ts-expect-error
parcels.patch(key, { shelf: null, curier: 'c' });
// @ts-expect-error
parcels.patch(key, { shelf: 'one', courier: null });
// @ts-expect-error
parcels.patch(key, { shelf: null, at: null });
// @ts-expect-error
p.setAll({ shelf: 1, curier: 'c' });
// @ts-expect-error
p.setAll({ at: null }, { removeNulls: true });

// The same holds for a union inside an item.
parcels.patch(key, { pay: { kind: 'bank', iban: text, last4: null } });
parcels.patch(key, { state: 'out', shelf: null, pay: { last4: null, iban: text }, byPayer: { ada: { kind: 'card', iban: null } } });
p.mergePatch({ pay: { kind: 'bank', iban: text, last4: null } });
p.M('pay').setAll({ kind: 'bank', iban: text, last4: null }, { removeNulls: true });
// @ts-expect-error
parcels.patch(key, { pay: { kind: 'bank', iban: null } });
// @ts-expect-error
parcels.patch(key, { pay: { kind: 'bank', last4: text } });
// @ts-expect-error
parcels.patch(key, { pay: { since: null } });
// @ts-expect-error
parcels.patch(key, { pay: { bic: null } });
// @ts-expect-error
parcels.patch(key, { history: [{ kind: 'bank', iban: text, since: 1, last4: null }] });

// Untyped expressions fit.
parcels.delete(key, { condition: x.attribute_exists('courier') });
parcels.delete(key, { condition: x.and(x.attribute_not_exists('a'), x.attribute_type('b', 'S'), p.S('at').exists()) });
parcels.delete(key, { condition: x.not(x.parenthesize(x.or(x.attribute_exists('a'), x.S('b').exists()))) });
parcels.delete(key, { condition: x.attribute_exists('a').and(x.attribute_exists('b')) });
parcels.scan({ filter: x.and(...['a', 'b'].map(x.attribute_exists)) });
parcels.update(key, x.remove('note'));
parcels.update(key, [x.remove('note'), ['a', 'b'].map(x.remove), x.N('n').set(x.minus(1, x.if_not_exists('m', 0))), x.L('l').set(x.list_append('l', 1))]);
new x.ExpressionSpecBuilder<Parcel>().addUpdate(x.remove('note')).withCondition(x.attribute_exists('id'));
forUpdate<Parcel>(x.remove('note'), x.attribute_exists('id'));
is<x.Condition<Parcel>>()(x.attribute_exists(p.S('id')));
// @ts-expect-error
parcels.delete(key, { condition: x.attribute_exists(paths<{ other: string }>().S('other')) });
// @ts-expect-error
parcels.update(key, x.remove(paths<{ other?: string }>().S('other')));

// A key or a query may hold the discriminant of any member.
const indexed = parcels.compose({ gsi1pk: 'DEPOT#{depot}', gsi1sk: '{state}#{at}' }).index('gsi1', 'gsi1pk', 'gsi1sk');
is<Parcel['state'][]>()((await indexed.query({ depot: text, state, at: { ge: text } }, { index: 'gsi1' }).toArray()).map((each) => each.state));
parcels.index('byState', ['depot', 'state'], 'at').query({ depot: text, state, at: { ge: text } }, { index: 'byState' });
const byState = start.compose({ pk: '{state}#{depot}', sk: '{id}' }).key('pk', 'sk');
byState.get({ state, ...key });
byState.query({ state, depot: text });
// @ts-expect-error
indexed.query({ depot: text, state: text, at: { ge: text } }, { index: 'gsi1' });
// @ts-expect-error
byState.get({ state: text, ...key });
