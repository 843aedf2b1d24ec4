// Branded numbers, records with special keys, and items that are still marshalled.
import type { AttributeValue, ConditionalCheckFailedException } from '@aws-sdk/client-dynamodb';
import { unmarshall } from '@aws-sdk/util-dynamodb';
import { applyUpdate, explain, matches, mergePatch, paths, project, S } from 'dynamodb-xspec';
import { table } from 'dynamodb-xspec/sdk';
import type { z } from 'zod';
import { is } from './model.js';

type Cents = number & { readonly brand: 'Cents' };
type Sku = string & { readonly brand: 'Sku' };
interface Cart {
  id: string;
  team: string | null;
  total: Cents;
  grams?: number & z.$brand<'Grams'>;
  level: 1 | 2;
  rank: (1 | 2) & { readonly brand: 'Rank' };
  byHour: Record<number, number>;
  lines: Record<Sku, { count: number }>;
}
const p = paths<Cart>();
declare const cart: Required<Cart>;
declare const hour: number;
declare const sku: Sku;

// The literal 0 fits a branded number.
p.N('total').set(p.N('total').ifNotExists(0).plus(cart.total));
p.N('total').set(p.if_not_exists('total', 0).plus(1));
p.N('grams').setIfNotExists(0);
p.N('total').set(0);
p.N('total').eq(0).or(p.N('total').ne(0)).or(p.N('total').in(0, cart.total));
// @ts-expect-error
p.N('total').eq(5);
// @ts-expect-error
p.N('total').setIfNotExists(cart.grams);
// @ts-expect-error
p.N('total').set(p.N('grams'));
// @ts-expect-error
p.N('level').ifNotExists(0);
// @ts-expect-error
p.N('rank').eq(0);

// The forms that the errors for such records advise.
p.N(`byHour.${hour}`).add(1);
p.N(['lines', sku, 'count']).add(1);
// @ts-expect-error
p.N(['byHour', hour]);
// @ts-expect-error
p.N(`lines.${sku}.count`);

// An index may have a key that can be null.
const byTeam = table<Cart>(null as never, 'carts')
  .key('id')
  .index('byTeam', 'team');
byTeam.query({ team: 'a' }, { index: 'byTeam' });
// @ts-expect-error
byTeam.query({ team: null }, { index: 'byTeam' });

// A marshalled item is refused.
declare const error: ConditionalCheckFailedException;
declare const raw: Record<string, AttributeValue>;
declare const image: { [name: string]: { S?: string; N?: string; BOOL?: boolean; NULL?: boolean; SS?: string[] } };
const exists = S('id').exists();
matches(exists, error.Item && unmarshall(error.Item));
explain(exists, unmarshall(raw));
matches(exists, hour ? cart : { other: 1 });
is<Cart>()(applyUpdate<Cart>([], cart));
is<{ id: string } | undefined>()(project(['id'], hour ? cart : undefined));
is<undefined>()(project(['id'], undefined));
project(['id'], unmarshall(raw));
mergePatch({}, unmarshall(raw));
p.mergePatch({}, cart);
// @ts-expect-error
matches(exists, error.Item);
// @ts-expect-error
matches(exists, image);
// @ts-expect-error
explain(exists, raw);
// @ts-expect-error
applyUpdate([], error.Item);
// @ts-expect-error
project(['id'], error.Item);
// @ts-expect-error
mergePatch({}, error.Item);
// @ts-expect-error
p.mergePatch({}, raw);
