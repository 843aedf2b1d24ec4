/** The name of a DynamoDB type. */
export type AttributeType = 'S' | 'N' | 'B' | 'BOOL' | 'NULL' | 'SS' | 'NS' | 'BS' | 'L' | 'M';
/** The types that have an order, and that keys and set members have. */
export type ScalarType = 'S' | 'N' | 'B';
export type SetType = 'SS' | 'NS' | 'BS';

export const MEMBER_TYPES: Readonly<Record<SetType, ScalarType>> = { SS: 'S', NS: 'N', BS: 'B' };
export const SET_TYPES: Readonly<Record<ScalarType, SetType>> = { S: 'SS', N: 'NS', B: 'BS' };

/** As they read in a message. */
export const TYPE_NAMES: Readonly<Record<AttributeType, string>> = {
  S: 'a string',
  N: 'a number',
  B: 'a binary',
  SS: 'a set of strings',
  NS: 'a set of numbers',
  BS: 'a set of binaries',
  L: 'a list',
  M: 'a map',
  BOOL: 'a boolean',
  NULL: 'null',
};

export const isScalarType = (type: AttributeType | undefined): type is ScalarType =>
  type === 'S' || type === 'N' || type === 'B';

export const isSetType = (type: AttributeType | undefined): type is SetType =>
  type === 'SS' || type === 'NS' || type === 'BS';
