// The types of `use`.

import type { Numeric } from '../../../model/values/decimal.js';

/** The attributes that the extension `E` fills in. */
export type ManagedBy<E> = NamesManagedBy<E> & string;
type NamesManagedBy<E> = E extends { readonly '~managed'?: infer Name }
  ? string extends Name
    ? never
    : Name
  : never;

type VersionOf<E> = E extends { readonly '~version'?: infer Name }
  ? string extends Name
    ? never
    : Name & string
  : never;

type Fit = 'must be a number, to be a version';
type VersionVerdict<V> = V extends Numeric | null | undefined ? Fit : unknown extends V ? Fit : false;

/**
 * For each field, whether it can be a version. The `~` keeps a type without that field from being refused as
 * unrelated.
 */
export type VersionVerdicts<T> = { readonly [K in keyof T]?: VersionVerdict<T[K]> } & { readonly '~'?: Fit };

/** The `this` of `use`: a table in which the version attribute of `E` is a number. */
export type TakesVersions<E> = [VersionOf<E>] extends [never]
  ? unknown
  : { readonly '~versions'?: { readonly [_ in VersionOf<E> | '~']?: Fit | undefined } } | Detached;

// biome-ignore lint/suspicious/noConfusingVoidType: it is the `this` of a method that was taken off its table
type Detached = void | undefined;
