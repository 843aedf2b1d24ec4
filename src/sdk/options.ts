import { fail } from '../model/fail.js';
import { isPlainObject } from '../model/javascript.js';

/** A misspelt `condition`, or one passed in place of the options, must not pass for none. */
export function checkOptions(call: string, options: unknown, known: readonly string[]): void {
  const refuse = (what: string): never =>
    fail('unused-part', `use ${what} in ${call}`, `Pass one object with any of ${known.join(', ')}`);
  if (!isPlainObject(options)) refuse('this argument');
  for (const [name, value] of Object.entries(options as object))
    if (value !== undefined && !known.includes(name)) refuse(name);
}

export function checkCount(name: string, count: number | undefined, most = 2 ** 31 - 2): void {
  if (count !== undefined && !(Number.isInteger(count) && count >= 1 && count <= most)) {
    fail('invalid-value', `use this ${name}`, `Pass a whole number from 1 to ${most}`);
  }
}
