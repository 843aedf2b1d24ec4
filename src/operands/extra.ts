// JavaScript drops the arguments that a function does not take. Here one could be a guard, so they are errors.
import { fail } from '../model/fail.js';
import { isMap, isSet } from '../model/javascript.js';

export const PASS_NONE = 'It takes none';
export const ONE_PATH = 'Call it once for each path';

/** What `map`, `forEach` and the like pass after each element: its position, and the collection. */
function comesFromIteration(extra: readonly unknown[]): boolean {
  const [position, collection] = extra;
  if (extra.length !== 2) return false;
  return (
    (typeof position === 'number' && Array.isArray(collection)) || isSet(collection) || isMap(collection)
  );
}

/** `extra` are the arguments past the last one that `call` takes. */
export function refuseExtra(call: string, extra: readonly unknown[], remedy: string): void {
  if (extra.length === 0 || extra.every((each) => each === undefined) || comesFromIteration(extra)) return;
  fail('invalid-operand', `use the extra argument of ${call}(), which would be ignored`, remedy);
}

/** What `Array.from(names, S)` passes after each element. */
export const isPositionAlone = (extra: readonly unknown[]): boolean =>
  extra.length === 1 && Number.isInteger(extra[0]);

/** For a free function of one argument, which may serve as the callback of `Array.from`. */
export function refuseExtraButPosition(call: string, extra: readonly unknown[], remedy: string): void {
  if (!isPositionAlone(extra)) refuseExtra(call, extra, remedy);
}
