// The one pass that checks a JavaScript value, counts its bytes and copies it into another form.
import { counted, fail, named } from '../fail.js';
import {
  describe,
  isBytes,
  isEmptySet,
  isMap,
  isNumberValue,
  isNumeric,
  isPlainObject,
  isSet,
} from '../javascript.js';
import { CONTAINER_BYTES, ELEMENT_BYTES, MAX_DEPTH, MAX_EXPRESSION_BYTES } from '../limits.js';
import { checkName, refuseName } from '../path.js';
import type { Segment, Segments } from '../segments.js';
import { type ScalarType, SET_TYPES, type SetType, TYPE_NAMES } from '../types.js';
import { byteText } from './bytes.js';
import { type Numeric, numberKey, numberSize } from './decimal.js';
import { refuseNumber, refuseValue } from './refusals.js';
import { utf8Length } from './utf8.js';

/** Makes one form of a value from its checked parts: a node, or what the SDK sends. */
export interface Form<Made, Entries> {
  string(value: string, size: number): Made;
  number(value: Numeric, size: number): Made;
  binary(value: Uint8Array): Made;
  boolean(value: boolean): Made;
  null(): Made;
  set(type: SetType, members: Made[]): Made;
  list(elements: Made[]): Made;
  /** A map is made in three steps: `noEntries`, `addEntry` for each, and `map`. */
  noEntries(): Entries;
  addEntry(entries: Entries, name: string, value: Made): void;
  map(entries: Entries): Made;
}

/** Visits the entries of a plain object or a `Map`, but not the `undefined` ones. Refuses anything else. */
export function eachEntry(input: unknown, at: Segments, visit: (value: unknown, key: string) => void): void {
  if (isPlainObject(input)) {
    for (const key of Object.keys(input)) {
      const value = input[key];
      if (value !== undefined) visit(value, key);
    }
  } else if (isMap(input)) {
    for (const [key, value] of input) if (value !== undefined) visit(value, key as string);
  } else refuseValue(input, at);
}

/** Reads one value. */
export class Walk<Made, Entries> {
  /** The bytes that DynamoDB counts for what has been read. */
  size = 0;
  readonly #form: Form<Made, Entries>;
  /** Where the walk is, for errors to name. */
  readonly #at: Segment[];
  /** The containers around that place. */
  readonly #ancestors: unknown[] = [];
  readonly #maxBytes: number;

  constructor(form: Form<Made, Entries>, at: Segments, maxBytes = MAX_EXPRESSION_BYTES) {
    this.#maxBytes = maxBytes;
    this.#form = form;
    this.#at = [...at];
  }

  value(input: unknown): Made {
    if (typeof input === 'string') return this.#form.string(input, this.#count(utf8Length(input)));
    if (typeof input === 'number' || typeof input === 'bigint') return this.#number(input);
    if (typeof input === 'boolean' || input === null) {
      this.#count(1);
      return input === null ? this.#form.null() : this.#form.boolean(input);
    }
    if (Array.isArray(input)) return this.#list(input);
    if (isPlainObject(input)) return this.#map(input);
    if (isSet(input)) return this.#set(input);
    if (isNumberValue(input)) return this.#number(input);
    if (isBytes(input)) {
      this.#count(input.length);
      return this.#form.binary(new Uint8Array(input));
    }
    return isMap(input) ? this.#map(input) : refuseValue(input, this.#at);
  }

  #count(bytes: number): number {
    this.size += bytes;
    return bytes;
  }

  /**
   * Is called after each part, so that a huge value, or one that holds the same parts over and over, is not read to its
   * end.
   */
  #checkSize(): void {
    if (this.size <= this.#maxBytes) return;
    fail(
      'limit-exceeded',
      `use this much data: it has reached ${counted(this.size)} bytes at ${named(this.#at)}, and an item holds 400 KB`,
      'Split it over several items, or keep it in S3',
      this.#at,
    );
  }

  #number(input: Numeric): Made {
    const mayBeRounded = typeof input === 'number' && Math.abs(input) > Number.MAX_SAFE_INTEGER;
    const size = mayBeRounded ? undefined : numberSize(input);
    if (size === undefined) refuseNumber(input, this.#at);
    return this.#form.number(input, this.#count(size));
  }

  /** A set does not count as a level of nesting, so it may lie inside the deepest list or map. */
  #enter(container: unknown, mostAncestors: number): void {
    if (this.#ancestors.includes(container)) {
      fail(
        'invalid-value',
        `use ${named(this.#at)}: it leads back to an object that holds it`,
        'Remove the cycle',
        this.#at,
      );
    }
    if (this.#ancestors.length > mostAncestors) {
      fail(
        'limit-exceeded',
        `nest a value as deeply as ${named(this.#at)}: DynamoDB allows ${MAX_DEPTH} levels`,
        'Flatten it, or store it as a JSON string',
        this.#at,
      );
    }
    this.#ancestors.push(container);
  }

  #child(input: unknown, segment: Segment): Made {
    this.#at.push(segment);
    this.size += ELEMENT_BYTES;
    const child = this.value(input);
    this.#checkSize();
    this.#at.pop();
    return child;
  }

  #list(input: readonly unknown[]): Made {
    this.#enter(input, MAX_DEPTH - 1);
    this.size += CONTAINER_BYTES;
    const elements: Made[] = [];
    for (const element of input) elements.push(this.#child(element, elements.length));
    this.#ancestors.pop();
    return this.#form.list(elements);
  }

  #map(input: Record<string, unknown> | ReadonlyMap<unknown, unknown>): Made {
    this.#enter(input, MAX_DEPTH - 1);
    this.size += CONTAINER_BYTES;
    const entries = this.#form.noEntries();
    if (isPlainObject(input)) for (const name of Object.keys(input)) this.#entry(entries, name, input[name]);
    else for (const [name, value] of input) this.#entry(entries, name, value);
    this.#ancestors.pop();
    return this.#form.map(entries);
  }

  #entry(entries: Entries, name: unknown, value: unknown): void {
    // DynamoDB has no empty set, so in a map it stands for absence.
    if (value === undefined || isEmptySet(value)) return;
    if (typeof name !== 'string') refuseName(name, this.#at, 'invalid-value');
    this.size += checkName(name, this.#at, 'invalid-value');
    this.#form.addEntry(entries, name, this.#child(value, name));
  }

  #set(input: ReadonlySet<unknown>): Made {
    this.#enter(input, MAX_DEPTH);
    const members: Made[] = [];
    let type: ScalarType | undefined;
    let seen: Set<unknown> | undefined;
    for (const member of input) {
      const sizeBefore = this.size;
      const made = this.value(member);
      type = checkMember(member, type, this.#at);
      // A Set has made its strings distinct, but not 1 and 1n, or equal bytes.
      if (type !== 'S') {
        seen ??= new Set();
        const key = isBytes(member) ? byteText(member) : isNumeric(member) && numberKey(member);
        if (seen.has(key)) {
          this.size = sizeBefore;
          continue;
        }
        seen.add(key);
      }
      this.#checkSize();
      members.push(made);
    }
    if (!type) {
      fail(
        'invalid-value',
        `use an empty set for ${named(this.#at)}: DynamoDB has none`,
        'Take the attribute away with remove(), or test for its absence with notExists()',
        this.#at,
      );
    }
    this.#ancestors.pop();
    return this.#form.set(SET_TYPES[type], members);
  }
}

function scalarTypeOf(input: unknown): ScalarType | undefined {
  if (typeof input === 'string') return 'S';
  if (isNumeric(input)) return 'N';
  return isBytes(input) ? 'B' : undefined;
}

/** Returns the member's type, which must be the type of the earlier members. */
function checkMember(member: unknown, earlier: ScalarType | undefined, at: Segments): ScalarType {
  const type = scalarTypeOf(member);
  if (!type) {
    fail(
      'invalid-value',
      `put ${describe(member)} into the set ${named(at)}: a set holds strings, numbers or binaries`,
      'Use an array for anything else',
      at,
    );
  }
  if (earlier && type !== earlier) {
    fail(
      'invalid-value',
      `mix ${TYPE_NAMES[earlier]} and ${TYPE_NAMES[type]} in the set ${named(at)}`,
      'Give its members one type, or use an array',
      at,
    );
  }
  return type;
}
