// The options of each call that writes one item. Its action in a transaction takes the same, apart from a few.

import type { Numeric } from '../../model/values/decimal.js';
import type { Condition } from '../../operands/types/expressions.js';
import { checkOption, checkOptions, oneOf } from '../support/options.js';

/** What `update` resolves to: the whole item or only the updated attributes, after or before. */
export type ReturnValues = 'ALL_NEW' | 'ALL_OLD' | 'UPDATED_NEW' | 'UPDATED_OLD' | 'NONE';

/** The options of all these calls together. */
export interface WriteOptions {
  readonly condition?: Condition<never> | undefined;
  readonly expectedVersion?: Numeric | null | undefined;
  readonly mustExist?: boolean | undefined;
  readonly upsert?: boolean | undefined;
  readonly keepNulls?: boolean | undefined;
  readonly createParents?: boolean | undefined;
  readonly returnValues?: ReturnValues | undefined;
  readonly attempts?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

const OPTIONS = {
  put: ['condition', 'returnValues', 'signal'],
  create: ['signal'],
  update: ['condition', 'expectedVersion', 'mustExist', 'returnValues', 'createParents', 'signal'],
  patch: ['condition', 'expectedVersion', 'upsert', 'keepNulls', 'returnValues', 'signal'],
  modify: ['condition', 'attempts', 'signal'],
  save: ['condition', 'mustExist', 'createParents', 'signal'],
  delete: ['condition', 'expectedVersion', 'mustExist', 'returnValues', 'signal'],
} satisfies Record<string, (keyof WriteOptions)[]>;

type Call = keyof typeof OPTIONS;

const NOT_IN_TRANSACTIONS: readonly string[] = ['returnValues', 'createParents', 'signal'];

const RETURN_VALUES: Partial<Record<Call, ReturnType<typeof oneOf>>> = {
  put: oneOf('ALL_OLD'),
  update: oneOf('ALL_NEW', 'ALL_OLD', 'UPDATED_NEW', 'UPDATED_OLD', 'NONE'),
  patch: {
    ...oneOf('NONE'),
    wanted:
      "'NONE'; for the item from before, use update(key, mergePatch(patch), { returnValues: 'ALL_OLD' })",
  },
  delete: oneOf('ALL_OLD', 'NONE'),
};

export function checkWriteOptions(call: Call, options: WriteOptions, extra: readonly unknown[]): void {
  checkOptions(call, options, OPTIONS[call], extra);
  const check = RETURN_VALUES[call];
  if (check) checkOption('returnValues', options.returnValues, check);
}

export function checkActionOptions(call: Call, options: WriteOptions, extra: readonly unknown[]): void {
  const known = OPTIONS[call].filter((name) => !NOT_IN_TRANSACTIONS.includes(name));
  checkOptions(`tx.${call}`, options, known, extra);
}
