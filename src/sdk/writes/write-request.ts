// What stage 3 hands on: a request that is ready to send, on its own or in a transaction.

import { render } from '../../builder/render.js';
import { fail } from '../../model/fail.js';
import { allOf } from '../../model/grammar/conditions.js';
import { isXspecError } from '../../model/is-error.js';
import { checkKeyActions } from '../definition/key-schema.js';
import type { Write } from '../extensions/extension.js';
import type { Expired } from '../rules/expiry.js';
import { expiredNow } from '../rules/expiry.js';
import { mapToWire, nodeToWire } from '../support/wire/to-wire.js';
import type { Assume } from './assumptions.js';
import { type Change, type Guards, withAssumption } from './change.js';
import { mayResend } from './repeating.js';

export interface WriteRequest {
  readonly change: Change;
  /** What DynamoDB is asked to do, which is a put for some updates. */
  readonly operation: Write['operation'];
  /** Which stored items its condition takes to have expired. */
  readonly expired: Expired | undefined;
  /** Fits the operation's command, and its part of a transaction. */
  readonly input: Record<string, unknown>;
  /** Whether it was worked out from the stored item, or belongs to a call that promises a single write. */
  readonly atMostOnce: boolean;
  /** Whether it may be sent again after an attempt that may have been applied. */
  readonly mayResend: boolean;
  /** Of a check that stands in for a put in a transaction: the guard that failed on the item which was read. */
  readonly failedOnRead?: keyof Guards;
}

/** What a change was worked out from. */
type Basis = 'arguments' | 'stored item';

export function requestFor(
  change: Change,
  basis: Basis,
  operation = change.item ? 'put' : change.write.operation,
): WriteRequest {
  const { intent, key, item, actions, guards } = change;
  const { config } = intent;
  checkKeyActions(config, actions);
  for (const rule of config.rules) rule.checkActions?.(actions);

  const expired = expiredNow(config, intent.slot);
  const sent = operation === 'update' ? actions : [];
  const input =
    unlessTooLong((): Record<string, unknown> => {
      const guard = allOf([guards.condition, guards.lock, guards.existence, guards.kind, guards.assumption]);
      return render(
        { actions: sent, condition: expired ? expired.guard(guard, operation === 'update') : guard },
        nodeToWire,
      );
    }) ?? refuseLength(change);
  input.TableName = config.name;
  if (item) input.Item = item;
  else input.Key = mapToWire(key);
  if (input.ConditionExpression && config.explains) input.ReturnValuesOnConditionCheckFailure = 'ALL_OLD';

  const atMostOnce = intent.atMostOnce || basis === 'stored item';
  return { change, operation, expired, input, atMostOnce, mayResend: mayResend(change, atMostOnce) };
}

/** The request under the first of these assumptions that fits into it, if any does. */
export function firstRequestThatFits(
  change: Change,
  assumptions: readonly Assume[],
  basis: Basis,
  operation?: Write['operation'],
): WriteRequest | undefined {
  for (const assume of assumptions) {
    const request = unlessTooLong(() => requestFor(withAssumption(change, assume()), basis, operation));
    if (request) return request;
  }
  return undefined;
}

function unlessTooLong<Result>(make: () => Result): Result | undefined {
  try {
    return make();
  } catch (error) {
    if (isXspecError(error, 'limit-exceeded')) return undefined;
    throw error;
  }
}

/**
 * Throws the caller's own error if their actions or their condition pass a limit, and otherwise blames the table's
 * guards.
 */
export function refuseLength(
  { intent: { config }, actions, guards, item }: Change,
  guardsWholeItem = false,
): never {
  render({ actions: item ? [] : actions, condition: guards.condition }, nodeToWire);
  const remedies = [
    'Write fewer attributes at once',
    guards.condition && 'shorten your own condition',
    !config.extensions.versionLock &&
      'add use(versioned(name)) to the table, so that one attribute guards the item',
  ];
  fail(
    'limit-exceeded',
    `guard this write to ${config.name}: the guards that the table adds would make its condition too long`,
    guardsWholeItem && !config.extensions.versionLock
      ? 'It guards every attribute of the item, so add use(versioned(name)) to the table, and one attribute will do'
      : remedies.filter(Boolean).join(', or '),
  );
}
