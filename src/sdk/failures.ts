// DynamoDB's refusals of a condition, explained.
import type { CancellationReason as WireReason } from '@aws-sdk/client-dynamodb';
import { explain } from '../evaluate/condition.js';
import { type CancellationReason, XspecError } from '../model/error.js';
import type { MapNode } from '../model/nodes.js';
import { pathText } from '../model/segments.js';
import { asRead } from '../model/values/item.js';
import type { TableConfig } from './config.js';
import type { Item, Write } from './extension.js';
import { fromWire, type WireItem } from './wire.js';

/** One action of a transaction. A get has no `write`. */
export interface Attempt {
  readonly config: TableConfig;
  readonly key: MapNode;
  readonly write?: Write;
}

/** By name, since the caller's client may come from another copy of the SDK. */
export const isNamed = (error: unknown, name: string): boolean => (error as Error | undefined)?.name === name;

/** The caller's own condition comes first: while it fails, no retry can help. */
function diagnose(
  { condition, lock }: Write,
  stored: WireItem | undefined,
): Pick<CancellationReason, 'item' | 'failed'> & { stale: boolean } {
  const item = stored && fromWire(stored);
  const failed = condition ? explain(condition, item) : [];
  return lock && !failed.length
    ? { item, failed: explain(lock, item), stale: true }
    : { item, failed, stale: false };
}

export function explainWriteFailure(error: unknown, write: Write): unknown {
  if (!isNamed(error, 'ConditionalCheckFailedException')) return error;
  const { stale, item, failed } = diagnose(write, (error as { Item?: WireItem }).Item);
  const names = [...new Set(failed.map(({ path }) => pathText(path)))].join(', ');
  const problem = stale
    ? 'its version is not the expected one. Read it again, and retry'
    : `its condition failed${names && ` on ${names}`}. See the error's failed and item`;
  return new XspecError(
    stale ? 'version-conflict' : 'condition-failed',
    `Cannot ${write.operation} the item in ${write.table}: ${problem}.`,
    {
      item,
      failed,
      path: failed[0]?.path,
      cause: error,
    },
  );
}

export function explainCancellation(error: unknown, attempts: readonly Attempt[]): unknown {
  if (!isNamed(error, 'TransactionCanceledException')) return error;
  const given = (error as { CancellationReasons?: WireReason[] }).CancellationReasons ?? [];
  const reasons = attempts.map(({ config, key, write }, i): CancellationReason => {
    const { Code: code = 'None', Item: stored } = given[i] ?? {};
    const reason = { code, table: config.name, key: asRead(key) as Item, item: undefined, failed: [] };
    if (!write || code !== 'ConditionalCheckFailed') return reason;
    const { stale, ...detail } = diagnose(write, stored);
    return { ...reason, ...detail, code: stale ? 'version-conflict' : code };
  });
  const culprits = reasons.flatMap(({ code, table }, i) =>
    code === 'None' ? [] : [`action ${i} on ${table} (${code})`],
  );
  return new XspecError(
    'transaction-canceled',
    `Cannot complete the transaction${culprits.length ? ` because of ${culprits.join(', ')}` : ''}. See the error's reasons.`,
    { reasons, cause: error },
  );
}
