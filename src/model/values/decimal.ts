// DynamoDB's numbers, which are decimal.

/** The shape of the SDK's `NumberValue`, which the core recognises without loading the SDK. */
export interface NumberValueLike {
  value: string;
  toAttributeValue(): { N: string };
  toBigInt(): bigint;
}

/** A number in any form that DynamoDB takes: `number`, `bigint` or the SDK's `NumberValue`. */
export type Numeric = number | bigint | NumberValueLike;

/** A string stands for a computed number that neither `number` nor `bigint` holds exactly. */
export type NumberData = Numeric | string;

export const MAX_DIGITS = 38;
const MIN_EXPONENT = -130;
const MAX_EXPONENT = 125;
/** The decimal places of the smallest number that has every digit. */
export const SCALE = 167;

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const SIGNIFICANT_DIGITS = /[1-9](\d*[1-9])?/;

interface Decimal {
  readonly negative: boolean;
  /** Without zeros at either end, so zero has none. */
  readonly digits: string;
  /** The powers of ten of its first and its last digit. */
  readonly highest: number;
  readonly lowest: number;
}

/** `undefined` for text that is not a number. */
export function parseDecimal(data: NumberData): Decimal | undefined {
  const match = NUMBER.exec(`${data}`);
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', exponent] = match;
  const significant = SIGNIFICANT_DIGITS.exec(whole + fraction);
  if (!significant) {
    // The live service checks the range of the exponent even for a zero.
    const power = exponent === undefined ? 0 : Number(exponent) - fraction.length;
    return { negative: false, digits: '', highest: power, lowest: power };
  }
  const [digits] = significant;
  const highest = whole.length - significant.index - 1 + Number(exponent ?? 0);
  return { negative: sign === '-', digits, highest, lowest: highest - digits.length + 1 };
}

/** The bytes that DynamoDB counts for a number, or `undefined` if it cannot hold it. */
export function numberSize(data: NumberData): number | undefined {
  if (typeof data === 'number' && Number.isSafeInteger(data)) return integerSize(data);
  if (typeof data === 'number' && Math.abs(data) > 1 && Math.abs(data) < 2 ** 52) return fractionSize(data);
  const decimal = parseDecimal(data);
  if (!decimal) return undefined;
  const { negative, digits, highest, lowest } = decimal;
  if (digits.length > MAX_DIGITS || highest < MIN_EXPONENT || highest > MAX_EXPONENT) return undefined;
  const pairs = digits ? Math.floor(highest / 2) - Math.floor(lowest / 2) + 1 : 0;
  return sizeOfPairs(pairs, negative);
}

/** A byte for each pair of digits, one for the exponent, and one for a minus sign. */
const sizeOfPairs = (pairs: number, negative: boolean): number => pairs + (negative ? 2 : 1);

/** The commonest numbers need no parsing. */
function integerSize(integer: number): number {
  let rest = Math.abs(integer);
  while (rest > 0 && rest % 100 === 0) rest /= 100;
  let pairs = 0;
  for (; rest > 0; rest = Math.floor(rest / 100)) pairs++;
  return sizeOfPairs(pairs, integer < 0);
}

/** A number such as 12.5 needs no parsing either: its text has a point, no exponent, and no zero at either end. */
function fractionSize(number: number): number {
  const text = `${Math.abs(number)}`;
  const point = text.indexOf('.');
  return sizeOfPairs(Math.ceil(point / 2) + Math.ceil((text.length - point - 1) / 2), number < 0);
}

/** A number that DynamoDB can hold, as a whole count of `10^-SCALE`, for exact comparison and arithmetic. */
export function toScaled(data: NumberData): bigint {
  const { negative, digits, lowest } = parseDecimal(data) as Decimal;
  const magnitude = digits ? BigInt(digits + '0'.repeat(lowest + SCALE)) : 0n;
  return negative ? -magnitude : magnitude;
}

/** A primitive that equal numbers share whatever their form: a `number` where one is exact. */
export function numberKey(data: NumberData): number | bigint {
  if (typeof data === 'number') return data;
  const scaled = toScaled(data);
  // V8 hashes a bigint by its lowest bits, which scaling makes zero. Adding a remainder keeps a Set of these fast.
  return scaled === toScaled(Number(data)) ? Number(data) : scaled * 1_000_000n + (scaled % 999_983n);
}

/** A new instance of the caller's own `NumberValue` class, since their SDK marshals no other. */
export const numberValueLike = (model: NumberValueLike, text = `${model}`): NumberValueLike =>
  new (model.constructor as new (text: string) => NumberValueLike)(text);
