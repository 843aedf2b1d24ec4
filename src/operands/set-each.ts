import { fail, named } from '../model/fail.js';
import { replaceAction, setIfMissing } from '../model/grammar/actions.js';
import { describe, isEmptySet, isMapLike, isPlainObject } from '../model/javascript.js';
import { MAX_ITEM_BYTES } from '../model/limits.js';
import type { PathNode, ValueNode } from '../model/nodes.js';
import { fromSegments, refuseName } from '../model/path.js';
import type { Segments } from '../model/segments.js';
import { capture } from '../model/values/capture.js';
import { SHRINK_THE_ITEM, tooLarge } from '../model/values/item.js';
import { eachEntry } from '../model/values/walk.js';
import { toAction } from './action.js';
import { refuseExtra } from './extra.js';
import type { Action } from './types/expressions.js';
import type { SetAllOptions } from './types/patches.js';

/** Counts what an object from outside would write, so that a huge one is refused before it is read to its end. */
export class Budget {
  #spent = 0;
  #largest: readonly [Segments, number] = [[], -1];

  spend({ segments }: PathNode, value: ValueNode | undefined): void {
    const size = value?.size ?? 0;
    if (size > this.#largest[1]) this.#largest = [segments, size];
    this.#spent += (segments.at(-1) as string).length + size;
    if (this.#spent > MAX_ITEM_BYTES) {
      fail('limit-exceeded', tooLarge(this.#spent, [this.#largest]), SHRINK_THE_ITEM);
    }
  }
}

export function requireEntries(role: string, object: unknown, at: Segments): void {
  if (isMapLike(object)) return;
  fail(
    'invalid-value',
    `use ${describe(object)} ${role}${at.length ? ` for ${named(at)}` : ''}`,
    'Pass a plain object or a Map, with a key for each attribute',
    at,
  );
}

/** `rest` are the arguments after the object: its options, or what `flatMap` and the like pass there. */
export function setAllOptions(rest: readonly unknown[]): SetAllOptions {
  const [options, ...extra] = rest;
  const isOption = (name: string): boolean => name === 'removeNulls' || name === 'ifNotExists';
  const remedy =
    'Merge the objects into one, as in { ...a, ...b }; its only options are removeNulls and ifNotExists';
  if (!isPlainObject(options) || !Object.keys(options).every(isOption)) {
    refuseExtra('setAll', rest, remedy);
    return {};
  }
  refuseExtra('setAll', extra, remedy);
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && typeof value !== 'boolean')
      fail('invalid-value', `use ${describe(value)} for the option ${name}`, 'Pass true or false');
  }
  return options;
}

/** One action for each key of `object`, inside the map at `parent`. */
export function setEach(
  object: unknown,
  parent: Segments,
  { removeNulls, ifNotExists }: SetAllOptions,
): Action[] {
  requireEntries('in setAll()', object, parent);
  const actions: Action[] = [];
  const budget = new Budget();
  eachEntry(object, parent, (input, name) => {
    const target = entryPath(parent, name);
    const value =
      isEmptySet(input) || (removeNulls && input === null) ? undefined : capture(input, target.segments);
    budget.spend(target, value);
    if (!ifNotExists) actions.push(toAction(replaceAction(target, value)));
    else if (value) actions.push(toAction(setIfMissing(target, value)));
  });
  return actions;
}

/** The path of an entry of the map at `parent`. */
export function entryPath(parent: Segments, name: unknown): PathNode {
  // A Map's key may be a number, which a path would take for an index.
  if (typeof name !== 'string' || !name) refuseName(name, parent, 'invalid-path');
  return fromSegments(parent.length ? [...parent, name] : [name]);
}
