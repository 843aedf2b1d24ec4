// The input of a write's request.

import { render } from '../../builder/render.js';
import { allOf } from '../../model/grammar/conditions.js';
import { asIfAbsent, expiredNow } from '../definition/expiry.js';
import { checkActions } from '../definition/keys.js';
import type { Write } from '../extensions/extension.js';
import { mapToWire, nodeToWire } from '../wire/to-wire.js';
import type { Prepared } from './hooks.js';
import type { Draft } from './intake.js';

export const operationOf = ({ write, item }: Prepared): Write['operation'] =>
  item ? 'put' : write.operation;

/** Fits the operation's command, and its part of a transaction. */
export function inputOf(prepared: Prepared): Record<string, unknown> {
  const { config, key, item, actions, guards, expired } = prepared;
  checkActions(config, actions);
  const guard = allOf([guards.condition, guards.lock, guards.existence, guards.kind, guards.assumption]);
  const condition = expired ? asIfAbsent(guard, expired, operationOf(prepared) !== 'update') : guard;
  const input: Record<string, unknown> = render({ actions: item ? [] : actions, condition }, nodeToWire);
  input.TableName = config.name;
  if (item) input.Item = item;
  else input.Key = mapToWire(key);
  if (condition && config.explains) input.ReturnValuesOnConditionCheckFailure = 'ALL_OLD';
  return input;
}

/** The write as it is sent now. */
export const dated = <Each extends Draft>(write: Each): Each & Pick<Prepared, 'expired'> =>
  write.config.expiry ? { ...write, expired: expiredNow(write.config, write.write.token) } : write;
