import { eachEntry } from '../model/capture.js';
import { XspecError } from '../model/error.js';
import { fail } from '../model/fail.js';

/** A misspelt `condition`, or one passed in place of the options, must not pass for none. */
export function checkOptions(call: string, options: unknown, known: readonly string[]): void {
  const remedy = `Pass one object with any of ${known.join(', ')}`;
  const unknown: string[] = [];
  try {
    eachEntry(options, [], (_, name) => known.includes(name) || unknown.push(name));
  } catch (error) {
    if (!(error instanceof XspecError)) throw error;
    fail('unused-part', `use this argument of ${call}`, remedy);
  }
  if (unknown.length || options instanceof Map)
    fail('unused-part', `use ${unknown[0] ?? 'a Map'} in ${call}`, remedy);
}

export function checkCount(name: string, count: number | undefined, most = 2 ** 31 - 2): void {
  if (count !== undefined && !(Number.isInteger(count) && count >= 1 && count <= most)) {
    fail('invalid-value', `use this ${name}`, `Pass a whole number from 1 to ${most}`);
  }
}
