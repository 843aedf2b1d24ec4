import { refuseExtra } from './extra.js';
import { attribute, B, BOOL, BS, L, M, N, NS, NULL, S, SS } from './factories.js';
import {
  attribute_exists,
  attribute_not_exists,
  attribute_type,
  if_not_exists,
  list_append,
  minus,
  remove,
  setAll,
} from './functions.js';
import { mergePatch } from './merge-patch.js';
import type { Paths } from './types/typed.js';

/**
 * The functions that take a path, with paths and values checked against `T` by the compiler.
 * They are the untyped functions themselves, so this costs nothing at run time.
 * @example
 * const { S, N } = paths<User>();
 * N('logins[0].at').gt(0);
 * S('age'); // does not compile: age is a number
 */
export function paths<T>(...extra: []): Paths<T> {
  refuseExtra('paths', extra, "Give the item's type in angle brackets, as in paths<User>()");
  return {
    attribute,
    B,
    BOOL,
    BS,
    L,
    M,
    N,
    NS,
    NULL,
    S,
    SS,
    attribute_exists,
    attribute_not_exists,
    attribute_type,
    if_not_exists,
    list_append,
    mergePatch,
    minus,
    remove,
    setAll,
  } as unknown as Paths<T>;
}
