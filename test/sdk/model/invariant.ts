// What holds for every write in every model. No library here.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';

export const isAbsent = (value) => value === undefined || value === null;

export const changedBetween = (before, after) =>
  Object.keys({ ...before, ...after }).filter((name) => !isDeepStrictEqual(before[name], after[name]));

/**
 * A write changes nothing that the caller did not ask for, apart from managed attributes and those derived from what
 * it changed. `inputsOf` has the inputs of each derived attribute. One that was missing or out of date, and that could
 * be computed, is `repairable`.
 */
export function assertOnlyAskedChanged(before, after, { asked, managed, inputsOf, repairable }) {
  const changed = changedBetween(before, after);
  const isAllowed = (name) =>
    name in inputsOf
      ? repairable.includes(name) ||
        inputsOf[name].some((input) => changed.includes(input) || asked.includes(input))
      : asked.includes(name) || managed.includes(name);
  assert.deepEqual(
    changed.filter((name) => !isAllowed(name)),
    [],
    'the write changed what nobody asked for',
  );
}
