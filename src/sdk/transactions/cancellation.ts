// DynamoDB's cancellation of a transaction, explained action by action.
import type { CancellationReason as WireReason } from '@aws-sdk/client-dynamodb';
import { type CancellationReason, XspecError } from '../../model/error.js';
import { sentence } from '../../model/fail.js';
import { asRead } from '../../model/values/item.js';
import type { Item } from '../extensions/extension.js';
import { reasonsOf } from '../requests/faults.js';
import { codeOf, diagnose, undiagnosed } from '../writes/diagnose.js';
import type { Prepared } from '../writes/hooks.js';
import { parentsHint } from '../writes/refusal-errors.js';
import type { Target } from './checks.js';

function reasonFor(
  action: Target | Prepared,
  { Code: code = 'None', Message: message, Item: stored }: WireReason,
): CancellationReason {
  const reason = {
    code,
    table: action.config.name,
    key: asRead(action.key) as Item,
    item: undefined,
    failed: [],
  };
  if (code !== 'ConditionalCheckFailed' || !('guards' in action)) {
    return message ? { ...reason, message } : reason;
  }
  const refusal = action.config.explains ? diagnose(action, stored) : undiagnosed(action);
  // A transaction cannot start over to make the item anew.
  const own = refusal.isExpired && refusal.guard === 'assumption' ? 'item-missing' : codeOf(action, refusal);
  return {
    ...reason,
    item: refusal.item,
    failed: refusal.failed,
    code: own === 'condition-failed' ? code : own,
  };
}

/** `sent` are those of the caller's `actions` that the request held. */
export function explainCancellation(
  cause: unknown,
  actions: readonly (Target | Prepared)[],
  sent: readonly Target[],
): XspecError {
  const given = reasonsOf(cause);
  const reasons = actions.map((action) => reasonFor(action, given[sent.indexOf(action)] ?? {}));
  const culprits = reasons.flatMap(({ code, table }, i) =>
    code === 'None' ? [] : [`action ${i} on ${table} (${code})`],
  );
  const invalid = actions.find((_, i) => reasons[i]?.code === 'ValidationError');
  const hint = invalid && parentsHint(invalid.actions ?? []);
  const message = sentence(
    `complete the transaction${culprits.length ? ` because of ${culprits.join(', ')}` : ''}`,
    "Nothing was written; see the error's reasons",
  );
  return new XspecError('transaction-canceled', hint ? `${message} ${hint}` : message, { reasons, cause });
}
