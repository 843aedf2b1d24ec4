// Where a cursor's key lies, seen from the range that a query reads. The range may have moved since the last page, as
// that of "the last 24 hours" does.

import { holds } from '../../../evaluate/condition.js';
import type { ConditionNode } from '../../../model/nodes.js';
import { conjuncts, subjectOf } from '../../../model/tree.js';
import { equal } from '../../../model/values/compare.js';
import type { KeySchema, TableConfig } from '../../definition/config.js';
import { checkKeyValues } from '../../definition/key-schema.js';
import { storedAttribute, wireReader } from '../../support/wire/from-wire.js';
import type { WireItem } from '../../support/wire/to-wire.js';
import { isInRange, rangeOfTerm } from '../key-condition/range.js';
import { decodeCursor, endSegment, firstSegment, type Position, type Scope } from './cursor.js';

/** The keys that a query or a scan reads, and their order. */
export interface Reach {
  readonly config: TableConfig;
  readonly schema: KeySchema;
  readonly keyCondition: ConditionNode | undefined;
  readonly descending: boolean | undefined;
}

const BOUNDED = ['<', '<=', '>', '>=', 'BETWEEN'];

/** `undefined` for a key of another partition, or one that fails a term without bounds, such as `begins_with`. */
function placeOf(
  { config, schema, keyCondition, descending }: Reach,
  key: WireItem,
): 'before' | 'inside' | 'past' | undefined {
  for (const each of [config.key, schema]) checkKeyValues(each, storedAttribute(key));
  const [term, another] = (keyCondition ? conjuncts(keyCondition) : []).filter(
    (each) => !holds(each, wireReader(key)),
  );
  if (!term) return 'inside';
  if (another || !BOUNDED.includes(term.kind)) return undefined;
  const { low, high } = rangeOfTerm(term);
  const value = storedAttribute(key)(`${subjectOf(term)[0]}`);
  if (!value || value.type !== (low ?? high)?.value.type) return undefined;
  const isBelow = !isInRange({ low }, value);
  return isBelow === !descending ? 'before' : 'past';
}

export const atTheEnd = (scope: Scope): Position => ({ next: endSegment(scope), active: new Map() });

/** DynamoDB refuses a start key outside the range, so such a read starts at the beginning, or has nothing left. */
export function startOf(reach: Reach, scope: Scope, cursor: unknown): Position {
  const position = decodeCursor(scope, cursor, (key) => placeOf(reach, key) !== undefined);
  const key = position.active.get(firstSegment(scope));
  const place = key && placeOf(reach, key);
  if (place === 'before') return { next: firstSegment(scope), active: new Map() };
  return place === 'past' ? atTheEnd(scope) : position;
}

/** Whether the key is the last that the range can hold. */
export function isEndOfRange({ schema, keyCondition, descending }: Reach, key: WireItem): boolean {
  const [name] = schema.sort;
  const term = keyCondition && conjuncts(keyCondition).find((each) => subjectOf(each)[0] === name);
  if (!term || name === undefined) return false;
  const { prefix, low, high } = rangeOfTerm(term);
  // A prefix is itself the lowest key that begins with it.
  return equal(descending ? (low?.value ?? prefix) : high?.value, storedAttribute(key)(name));
}
