// The object of a query: values and ranges, by the names of key attributes or of their inputs.

import { fail, named } from '../../../model/fail.js';
import { getOwn, isPlainObject, setOwn, unlessThrown } from '../../../model/javascript.js';
import type { ValueNode } from '../../../model/nodes.js';
import { isNullOrMissing } from '../../../model/values/compare.js';
import { attributesOf, captureItem } from '../../../model/values/item.js';
import type { Derivation, KeySchema, TableConfig } from '../../definition/config.js';
import { derivationOf, describeKeyInputs, fieldsFor, templateOf } from '../../definition/derivations.js';
import { tableOrIndex } from '../../definition/key-schema.js';
import { dateFormAt, keyToStored } from '../../mapping/key-fields.js';
import { derivedValue } from '../../rules/derived/index.js';
import type { Item } from '../../support/item.js';
import { dateRange } from './date-bounds.js';
import {
  hasOnlyOperators,
  holdsEverything,
  parseRange,
  type Range,
  refuseRange,
  valueOfEq,
} from './range.js';

export class QueryObject {
  readonly #config: TableConfig;
  readonly #schema: KeySchema;
  readonly #values: ReadonlyMap<string, ValueNode>;
  readonly #ranges = new Map<string, Range>();
  /** The names that no part of the key condition has taken yet. */
  readonly #unused: Set<string>;

  constructor(config: TableConfig, schema: KeySchema, object: object) {
    this.#config = config;
    this.#schema = schema;
    const fields = attributesOf(object);
    const values: Item = {};
    for (const [name, given] of Object.entries(fields)) {
      const toStored = (value: unknown): unknown =>
        getOwn(keyToStored(config, { [name]: value }) as Item, name);
      if (!isPlainObject(given) || isValue(config, schema, fields, name, toStored))
        setOwn(values, name, toStored(given));
      else if (Object.hasOwn(given, 'eq')) setOwn(values, name, valueOfEq(name, given, toStored));
      else {
        const range = parseRange(name, given, toStored);
        this.#ranges.set(name, dateRange(dateFormAt(config, name), name, range));
      }
    }
    this.#values = captureItem(values).entries;
    this.#unused = new Set([...this.#values.keys(), ...this.#ranges.keys()]);
  }

  hasValue = (name: string): boolean => this.#values.has(name);
  isUnused = (name: string): boolean => this.#unused.has(name);

  /** As `isUnused`, but a range without bounds on the sort key, as from optional parameters, asks for nothing. */
  asksForSomething = (name: string): boolean => {
    const range = this.#ranges.get(name);
    const isOpen = range && holdsEverything(range) && this.#isOfSortKey(name);
    return this.#unused.has(name) && !isOpen;
  };

  #isOfSortKey(name: string): boolean {
    return this.#schema.sort.includes(name) || fieldsFor(this.#config, this.#schema.sort).includes(name);
  }

  takeValue(name: string): ValueNode | undefined {
    if (this.#values.has(name)) this.#unused.delete(name);
    return this.#values.get(name);
  }

  takeRange(name: string): Range | undefined {
    const range = this.#ranges.get(name);
    if (range) this.#unused.delete(name);
    return range && !holdsEverything(range) ? range : undefined;
  }

  /** The value of a key attribute that is given whole: itself, or by all its inputs. */
  takeWhole(name: string): ValueNode {
    const derivation = this.hasValue(name) ? undefined : derivationOf(this.#config, name);
    const ranged = [name, ...(derivation?.inputs ?? [])].find((each) => this.#ranges.has(each));
    if (ranged !== undefined) this.#refuseRange(ranged, name);
    const missing = (derivation?.required ?? [name]).find((each) => isNullOrMissing(this.#values.get(each)));
    if (missing !== undefined) this.refuseObject(`without ${named([missing])}`, missing);
    const value = derivation
      ? derivedValue(this.#config, derivation, (each) => this.takeValue(each))
      : this.takeValue(name);
    if (value) return value;
    return fail(
      'invalid-key-condition',
      `query ${tableOrIndex(this.#schema)} by values for which derive() gives no ${named([name])}`,
      'Such items are not in it, so use another index or a filter',
      [name],
    );
  }

  /** Throws if the object has something that the key condition would ignore. */
  checkAllUsed(names: readonly string[] = [...this.#unused]): void {
    const extra = names.find(this.asksForSomething);
    if (extra === undefined) return;
    const isOutOfOrder = fieldsFor(this.#config, this.#schema.sort).includes(extra);
    this.refuseObject(
      `by ${named([extra])}${isOutOfOrder ? ' without a value for each input before it' : ''}`,
      extra,
    );
  }

  #refuseRange(name: string, attribute: string): never {
    if (this.#schema.partition.includes(attribute)) {
      refuseRange(name, 'a query reads one partition', 'Pass one value, or scan with a filter');
    }
    const { prefix, low, high } = this.#ranges.get(name) ?? {};
    refuseRange(
      name,
      `${named([attribute])} comes from a function, which the table cannot search`,
      searchAdvice(this.#config, attribute, name, prefix ?? (low ?? high)?.value),
    );
  }

  refuseObject(how: string, name: string): never {
    const [config, schema] = [this.#config, this.#schema];
    const sort = fieldsFor(config, schema.sort).join(', then ');
    fail(
      'invalid-key-condition',
      `query ${tableOrIndex(schema)} ${how}`,
      `Pass ${describeKeyInputs(config, schema.partition)}${sort && `, and if you like ${sort}`}; test other attributes in the option filter`,
      [name],
    );
  }
}

/**
 * Whether the plain object `values[name]` is a value, such as `{ lat, lon }`, and not a range. Only a converter or the
 * function of `derive` can take such a value.
 */
function isValue(
  config: TableConfig,
  schema: KeySchema,
  values: Item,
  name: string,
  toStored: (value: unknown) => unknown,
): boolean {
  const given = values[name] as Item;
  const isScalar = schema.names.some(
    (each) => each === name || templateOf(config, each)?.parts.some((part) => part.name === name),
  );
  if (isScalar) {
    // A partition key takes no range, so there `{}` can only be a value, as for a converter to JSON.
    const isEmptyPartition = !Object.keys(given).length && fieldsFor(config, schema.partition).includes(name);
    return (isEmptyPartition || !hasOnlyOperators(given)) && !isPlainObject(toStored(given));
  }
  if (!hasOnlyOperators(given) || !Object.keys(given).length) return true;
  return schema.names.some((each) => readsAsMap(derivationOf(config, each), values, name));
}

/**
 * Whether the function of `derive` reads the fields of the object `values[name]`, which is then its input and no range.
 */
function readsAsMap(derivation: Derivation | undefined, values: Item, name: string): boolean {
  if (typeof derivation?.formula !== 'function' || !derivation.inputs.includes(name)) return false;
  const { formula } = derivation;
  let isRead = false;
  const watched = new Proxy(
    { ...(values[name] as Item) },
    {
      // A function that serialises any input, as `JSON.stringify` does, must not take `{ eq }` for a map.
      ownKeys: (map) => (Object.hasOwn(map, 'eq') ? [] : Object.keys(map)),
      get(map, field) {
        isRead ||= Object.hasOwn(map, field);
        return Reflect.get(map, field);
      },
    },
  );
  unlessThrown(() => formula({ ...values, [name]: watched }));
  return isRead;
}

/** How to ask for a range of an input of a derived sort key. `bound` is a value of that range. */
export function searchAdvice(
  config: TableConfig,
  attribute: string,
  input: string,
  bound: ValueNode | undefined,
): string {
  if (templateOf(config, attribute))
    return `Give the query an object, with a range such as { ${input}: { ge: from, lt: to } }`;
  // `compose` writes text, which would not do for a key that holds a number.
  return bound?.type === 'S'
    ? `Describe ${attribute} with compose(), whose parts take ranges, or use a range on ${attribute} itself`
    : `Put the range on the key attribute ${attribute} itself`;
}
