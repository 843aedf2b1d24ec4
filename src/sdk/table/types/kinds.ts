// The types of `only`.

import type { KeyValue } from './names.js';

/** The members of `T` whose attribute `A` can be one of `V`. */
export type OfKind<T, A, V> = unknown extends T
  ? T
  : T extends unknown
    ? A extends keyof T
      ? [T[A]] extends [V]
        ? T
        : [T[A] & V] extends [never]
          ? never
          : T & { [_ in A]: V }
      : never
    : never;

/** As `OfKind`, for a codec's object, which need not have the attribute at all. */
export type AppOfKind<App, A, V> = [OfKind<App, A, V>] extends [never] ? App : OfKind<App, A, V>;

export type KindValue<T, A extends string> = (T extends unknown
  ? { type: unknown extends T ? KeyValue | boolean : A extends keyof T ? NonNullable<T[A]> : never }
  : never)['type'];
