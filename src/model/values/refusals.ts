// Why a JavaScript value cannot be stored, and what to pass instead.
import { counted, fail, named } from '../fail.js';
import { describe, isDate, isExpression, isObject, isThenable } from '../javascript.js';
import type { Segments } from '../segments.js';
import { MAX_DIGITS, type Numeric, parseDecimal } from './decimal.js';

export function refuseValue(input: unknown, at: Segments): never {
  fail('invalid-value', `use ${describe(input)} for ${named(at)}`, remedyFor(input, at), at);
}

function remedyFor(input: unknown, at: Segments): string {
  if (input === undefined) {
    return typeof at.at(-1) === 'number'
      ? 'Filter it out of the list, or pass null'
      : 'Pass a value; to take the attribute away use remove(), and to test for its absence notExists()';
  }
  if (isExpression(input)) return 'Pass plain data here, and give the nested path an action of its own';
  if (isThenable(input)) return 'Put await before it';
  if (isDate(input)) {
    return "Pass date.toISOString(), a number, or its converter's encode(date); a TTL takes seconds, Math.floor(date.getTime() / 1000)";
  }
  if (!isObject(input)) return 'Pass plain data, such as a string, a number or a plain object';
  if ('BYTES_PER_ELEMENT' in input) return 'Pass its numbers as Array.from(value)';
  if ('arrayBuffer' in input) return 'Pass its bytes, as in new Uint8Array(await value.arrayBuffer())';
  if ('byteLength' in input) return 'Pass its bytes as a Uint8Array';
  if ('toFixed' in input) return 'Pass its digits as NumberValue.from(value.toString())';
  // A copy of a URL, or of an instance whose fields are private, would be empty.
  return Object.keys(input).length
    ? 'Pass plain data, such as { ...value }'
    : 'Pass its content, such as its text';
}

export function refuseNumber(input: Numeric, at: Segments): never {
  const [given, remedy] = numberFault(input);
  fail('invalid-value', `use ${given} for ${named(at)}`, remedy, at);
}

function numberFault(input: Numeric): [given: string, remedy: string] {
  if (typeof input === 'number' && !Number.isFinite(input)) {
    return [`${input}`, 'DynamoDB has only finite numbers, so check the calculation that gave it'];
  }
  if (typeof input === 'number' && Math.abs(input) > Number.MAX_SAFE_INTEGER) {
    return ['a number past 2^53', 'It may have lost digits already, so pass a bigint or a NumberValue'];
  }
  const decimal = parseDecimal(input);
  if (!decimal) return ['a NumberValue whose text is not a number', "Give it digits, such as '12.5'"];
  if (decimal.digits.length > MAX_DIGITS) {
    return [
      `a number of ${counted(decimal.digits.length)} digits`,
      `DynamoDB holds ${MAX_DIGITS}, so round it, or store it as a string`,
    ];
  }
  return ['a number whose exponent is out of range', 'Pass 0, or a size from 1e-130 to just under 1e126'];
}
