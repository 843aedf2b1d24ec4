// What stage 3 hands on: a request that is ready to send, on its own or in a transaction.

import { render } from '../../builder/render.js';
import { allOf } from '../../model/grammar/conditions.js';
import { checkKeyActions } from '../definition/key-schema.js';
import { absenceOf } from '../definition/presence.js';
import type { Absence } from '../definition/rule.js';
import type { Write } from '../extensions/extension.js';
import { mapToWire, nodeToWire } from '../wire/to-wire.js';
import type { Change } from './change.js';
import { mayResend } from './repeating.js';

export interface WriteRequest {
  readonly change: Change;
  /** What DynamoDB is asked to do, which is a put for some updates. */
  readonly operation: Write['operation'];
  /** Which stored items its condition takes to be missing. */
  readonly absence: Absence | undefined;
  /** Fits the operation's command, and its part of a transaction. */
  readonly input: Record<string, unknown>;
  /** Whether it was worked out from the stored item, or belongs to a call that promises a single write. */
  readonly atMostOnce: boolean;
  /** Whether it may be sent again after an attempt that may have been applied. */
  readonly mayResend: boolean;
}

/** `source` tells what the change was worked out from. */
export function requestFor(
  change: Change,
  source: 'arguments' | 'stored item',
  operation = change.item ? 'put' : change.write.operation,
): WriteRequest {
  const { intent, key, item, actions, guards } = change;
  const { config } = intent;
  checkKeyActions(config, actions);
  for (const rule of config.rules) rule.checkActions?.(actions);

  const absence = absenceOf(config, intent.slot);
  const guard = allOf([guards.condition, guards.lock, guards.existence, guards.ownership, guards.assumption]);
  const condition = absence ? absence.guard(guard, operation === 'update') : guard;
  const input: Record<string, unknown> = render(
    { actions: operation === 'update' ? actions : [], condition },
    nodeToWire,
  );
  input.TableName = config.name;
  if (item) input.Item = item;
  else input.Key = mapToWire(key);
  if (condition && config.explains) input.ReturnValuesOnConditionCheckFailure = 'ALL_OLD';

  const atMostOnce = intent.atMostOnce || source === 'stored item';
  return { change, operation, absence, input, atMostOnce, mayResend: mayResend(change, atMostOnce) };
}
