/** The shape of the SDK's `NumberValue`, which the core recognises without loading the SDK. */
export interface NumberValueLike {
  value: string;
  toAttributeValue(): { N: string };
  toBigInt(): bigint;
}

/** A number in any form that DynamoDB takes: `number`, `bigint` or the SDK's `NumberValue`. */
export type Numeric = number | bigint | NumberValueLike;

/** Text stands for a computed number that neither `number` nor `bigint` holds exactly. */
export type NumberData = Numeric | string;

/** The decimal places of the smallest number with 38 digits. */
export const SCALE = 167;

/**
 * The number as an integer count of `10^-SCALE`, for exact comparison and arithmetic, and the bytes that
 * DynamoDB counts for it. Empty for anything but a number that DynamoDB can hold.
 */
export const toDecimal = (data: NumberData): [scaled?: bigint, size?: number] => {
  const [valid, sign = '', whole = '', fraction = '', power = 0] =
    /^(?:\+|(-))?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(`${data}`) ?? [];
  const digits = /[1-9](\d*[1-9])?/.exec(whole + fraction);
  if (!digits) return valid ? [0n, 1] : [];
  // The powers of ten just above its first digit, and of its last one.
  const top = whole.length - digits.index + +power;
  const bottom = top - digits[0].length;
  return top - bottom > 38 || top < -129 || top > 126
    ? []
    : // A byte for the exponent, one for a minus sign, and one for each base-100 digit.
      [
        BigInt(sign + digits[0] + '0'.repeat(bottom + SCALE)),
        1 + sign.length + ((top + 1) >> 1) - (bottom >> 1),
      ];
};

export const toScaled = (data: NumberData): bigint => toDecimal(data)[0] as bigint;

/** A primitive that equal numbers share whatever their form: a `number` where one is exact. */
export const numberKey = (data: NumberData): number | bigint =>
  typeof data === 'number' || toScaled(data) === toScaled(Number(data)) ? Number(data) : toScaled(data);

/** A new instance of the caller's own `NumberValue` class, the only one that their SDK marshals. */
export const numberValueLike = (model: NumberValueLike, text = `${model}`): NumberValueLike =>
  new (model.constructor as new (text: string) => NumberValueLike)(text);
