// Converters and codecs. An item has up to three forms:
// 1. The stored form, which DynamoDB holds.
// 2. The shown form, which the afterRead hooks and the converters make of the stored form. Patches have this form.
// 3. The application's object, which the codec makes of the shown form. Without a codec, the two are the same.

import { fail, named } from '../../model/fail.js';
import { describe, isPlainObject } from '../../model/javascript.js';
import type { MapNode } from '../../model/nodes.js';
import { pathNode } from '../../model/path.js';
import { type ItemPath, overlaps } from '../../model/segments.js';
import type { ReadNumber } from '../../model/values/item.js';
import { mapNode } from '../../model/values/make.js';
import type { Extensions } from '../extensions/summary.js';
import type { DerivedAttributes } from '../extensions/traits.js';
import type { Item } from '../support/item.js';

/**
 * Maps the application's object to the stored item, and back.
 * @example const codec: Codec<Account, User> = { encode: (account) => account.toItem(), decode: (item) => new Account(item) }
 */
export interface Codec<App, Stored, Encoded = Stored> {
  encode(object: App): Encoded;
  decode(item: Stored): App;
}

/**
 * Maps one value of the application to what is stored, and back. It never sees `undefined` or `null`.
 * @example const url: Converter<URL, string> = { encode: String, decode: (text) => new URL(text) }
 */
export interface Converter<App, Stored> {
  readonly encode: (value: App) => Stored;
  readonly decode: (stored: Stored) => App;
}

export interface Conversion {
  readonly at: ItemPath;
  readonly converter: Codec<unknown, unknown>;
}

/** A table's converters and codec. No code outside this folder reads its fields. */
export interface Mapping {
  readonly codec: Codec<unknown, Item> | undefined;
  readonly conversions: readonly Conversion[];
}

export const NO_MAPPING: Mapping = { codec: undefined, conversions: [] };

/** What this folder needs to know of a table. */
export interface MappedTable {
  readonly name: string;
  readonly readNumber: ReadNumber;
  readonly key: { readonly names: readonly string[] };
  /** The attributes that the table computes itself, whatever the application's object holds there. */
  readonly derived: readonly { readonly name: string }[];
  readonly hidesDerived: boolean;
  readonly extensions: Extensions;
  readonly mapping: Mapping;
}

/** Whether a codec or an `afterRead` hook sees whole items. Any attribute can then change how another is read. */
export const mapsWholeItems = ({ mapping, extensions }: MappedTable): boolean =>
  mapping.codec !== undefined || extensions.changesReads;

export const derivedAttributes = ({ derived, hidesDerived }: MappedTable): DerivedAttributes => ({
  names: derived.map(({ name }) => name),
  areHidden: hidesDerived,
});

const isCodec = (given: Partial<Codec<unknown, never, unknown>> | undefined): boolean =>
  typeof given?.encode === 'function' && typeof given.decode === 'function';

export function withConverters(mapping: Mapping, converters: unknown): Mapping {
  if (!isPlainObject(converters)) {
    fail(
      'invalid-value',
      `use ${describe(converters)} in convert()`,
      'Pass converters by path, as in { createdAt: isoDate }',
    );
  }
  const conversions = [...mapping.conversions];
  for (const [path, converter] of Object.entries(converters as Record<string, Conversion['converter']>)) {
    const at = pathNode(path).segments;
    if (at.some((segment) => typeof segment === 'number')) {
      fail(
        'invalid-path',
        `convert ${named(at)}, which is inside a list`,
        'Give the whole list a converter',
        at,
      );
    }
    if (!isCodec(converter)) {
      fail(
        'invalid-value',
        `convert ${named(at)} with ${describe(converter)}`,
        'Pass an object with encode and decode, such as isoDate',
        at,
      );
    }
    const other = conversions.find((each) => overlaps(at, each.at));
    if (other) {
      fail(
        'overlapping-paths',
        `convert both ${named(other.at)} and ${named(at)}`,
        'Let the outer converter handle what is inside',
        at,
      );
    }
    conversions.push({ at, converter });
  }
  return { ...mapping, conversions };
}

export function withCodec(mapping: Mapping, codec: Mapping['codec']): Mapping {
  if (!isCodec(codec)) {
    fail(
      'invalid-value',
      `use ${describe(codec)} as a codec`,
      'Pass an object with the functions encode and decode',
    );
  }
  if (mapping.codec) {
    fail(
      'invalid-value',
      'give a table a second codec',
      'Do both steps in one, or start from the table without a codec',
    );
  }
  return { ...mapping, codec };
}

/** Gives an encoded item the derived attributes of the stored one, since the application cannot change those. */
export function withStoredDerived({ derived }: MappedTable, emitted: MapNode, stored: MapNode): MapNode {
  const entries = new Map(emitted.entries);
  for (const { name } of derived) {
    const value = stored.entries.get(name);
    if (value) entries.set(name, value);
    else entries.delete(name);
  }
  return mapNode(entries);
}
