// Text in DynamoDB's order, which is that of code points.

import { MAX_SORT_KEY_BYTES } from '../../../model/limits.js';
import { utf8Length } from '../../../model/values/utf8.js';

const LAST_CODE_POINT = 0x10ffff;
/** The code points between these two are halves of UTF-16 pairs, which no valid text holds. */
const BEFORE_SURROGATES = 0xd7ff;
const AFTER_SURROGATES = 0xe000;

/** The first text after all that begin with `prefix`, if there is any. */
export function textAfter(prefix: string): string | undefined {
  const characters = [...prefix];
  while (characters.length) {
    const last = characters.pop()?.codePointAt(0) as number;
    if (last === LAST_CODE_POINT) continue;
    return (
      characters.join('') + String.fromCodePoint(last === BEFORE_SURROGATES ? AFTER_SURROGATES : last + 1)
    );
  }
  return undefined;
}

/** Every prefix of a text that has at most `bytes` bytes, from the empty one to the longest. */
export function prefixesOf(text: string, bytes: number): string[] {
  const prefixes = [''];
  let size = 0;
  for (const character of text) {
    size += utf8Length(character);
    if (size > bytes) break;
    prefixes.push(prefixes.at(-1) + character);
  }
  return prefixes;
}

export function commonPrefix([first = '', ...others]: readonly string[]): string {
  return prefixesOf(first, MAX_SORT_KEY_BYTES).reduce((shared, start) =>
    others.every((other) => other.startsWith(start)) ? start : shared,
  );
}
