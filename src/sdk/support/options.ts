// Checks options, so that one which is misspelt, misplaced or of the wrong type is never ignored or misread.
import { clip, counted, fail } from '../../model/fail.js';
import { describe, isObject, isPlainObject } from '../../model/javascript.js';
import { MAX_SCAN_SEGMENTS } from '../../model/limits.js';
import { refuseExtra } from '../../operands/extra.js';

interface OptionCheck {
  readonly holds: (value: unknown) => boolean;
  readonly wanted: string;
}

/** One less than DynamoDB's largest `Limit`, since a read asks for one item more than it gives. */
const MAX_COUNT = 2 ** 31 - 2;

const wholeNumber = (least: number, most: number): OptionCheck => ({
  holds: (value) => typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most,
  wanted: `a whole number from ${least} to ${counted(most)}`,
});

export const oneOf = (...choices: unknown[]): OptionCheck => ({
  holds: (value) => choices.includes(value),
  wanted: choices.map((choice) => `'${choice}'`).join(' or '),
});

const COUNT = wholeNumber(1, MAX_COUNT);
const FLAG: OptionCheck = {
  holds: (value) => typeof value === 'boolean' || value === null,
  wanted: 'true or false',
};
const NAMES: OptionCheck = { holds: Array.isArray, wanted: 'an array of attribute names' };
const FUNCTION: OptionCheck = { holds: (value) => typeof value === 'function', wanted: 'a function' };

/** The options that are missing here, such as `condition`, are checked where they are read. */
const CHECKS: Readonly<Record<string, OptionCheck>> = {
  attempts: COUNT,
  concurrency: COUNT,
  limit: COUNT,
  maxPages: COUNT,
  pageSize: COUNT,
  segment: wholeNumber(0, MAX_SCAN_SEGMENTS - 1),
  segments: wholeNumber(1, MAX_SCAN_SEGMENTS),
  consistentRead: FLAG,
  createParents: FLAG,
  descending: FLAG,
  explain: FLAG,
  keepNulls: FLAG,
  lowerCase: FLAG,
  mustExist: FLAG,
  upsert: FLAG,
  whole: FLAG,
  now: FUNCTION,
  onInvalid: FUNCTION,
  onRequest: FUNCTION,
  holds: NAMES,
  optional: NAMES,
  numbers: oneOf('exact', 'rounded'),
  signal: {
    holds: (value) => value === null || (isObject(value) && 'aborted' in value),
    wanted: 'an AbortSignal, such as controller.signal',
  },
  token: {
    holds: (value) => typeof value === 'string' && value.length >= 1 && value.length <= 36,
    wanted: 'a string of 1 to 36 characters',
  },
  unitsPerSecond: {
    holds: (value) => typeof value === 'number' && Number.isFinite(value) && value > 0,
    wanted: 'a number above 0',
  },
};

export function checkOption(name: string, value: unknown, check: OptionCheck): void {
  if (value === undefined || check.holds(value)) return;
  const given = typeof value === 'number' ? value : describe(value);
  fail('invalid-value', `use ${given} for the option ${name}`, `Pass ${check.wanted}`);
}

/** `extra` are the arguments that came after the options. */
export function checkOptions(
  call: string,
  options: unknown,
  known: readonly string[],
  extra: readonly unknown[],
): void {
  if (!isPlainObject(options)) {
    fail(
      'unused-part',
      `use ${describe(options)} as the options of ${call}()`,
      `Pass one object with any of ${known.join(', ')}`,
    );
  }
  for (const name of Object.keys(options)) {
    if (options[name] === undefined) continue;
    if (!known.includes(name)) {
      fail('unused-part', `use the option ${clip(name)} in ${call}()`, `Its options are ${known.join(', ')}`);
    }
    const check = CHECKS[name];
    if (check) checkOption(name, options[name], check);
  }
  refuseExtra(call, extra, 'Put all the options into one object');
}
