// DynamoDB's cancellation of a transaction, explained action by action.

import type { CancellationReason as WireReason } from '@aws-sdk/client-dynamodb';
import { type CancellationReason, XspecError } from '../../model/error.js';
import { sentence } from '../../model/fail.js';
import { itemAsRead } from '../../model/values/item.js';
import { reasonsOf } from '../requests/sdk-errors.js';
import type { WireItem } from '../support/wire/to-wire.js';
import { codeOf, type Diagnosis, diagnose, refusalWith } from '../writes/diagnose.js';
import { hintFor, MAKE_PARENTS } from '../writes/hints.js';
import { keyedOf } from '../writes/intent.js';
import { detailsOf, giveInputsAdvice, keyFaultError } from '../writes/refusal-errors.js';
import type { WriteRequest } from '../writes/write-request.js';
import type { ActionItem } from './checks.js';

function reasonFor(
  { config, key, request, isAssuming }: ActionItem,
  { Code: code = 'None', Message: message, Item: stored }: WireReason,
): CancellationReason {
  const reason = {
    code,
    table: config.name,
    key: itemAsRead(key),
    item: undefined,
    failed: [],
  };
  if (code !== 'ConditionalCheckFailed' || !request) {
    return message ? { ...reason, message } : reason;
  }
  const diagnosis = diagnoseAction(request, stored);
  // A transaction cannot start over to create an expired item anew.
  const metExpired = diagnosis.stored.state === 'expired' && diagnosis.guard === 'assumption';
  // The action skipped its read and guessed wrongly, while another action failed for good. That is neither the caller's
  // fault nor a conflict.
  if (isAssuming && diagnosis.guard === 'assumption' && !metExpired) return { ...reason, code: 'None' };
  const own = metExpired ? 'item-missing' : codeOf(request.change.intent, diagnosis);
  return { ...reason, ...detailsOf(config, diagnosis), code: own === 'condition-failed' ? code : own };
}

/** `item` came with the action's reason. A transaction never reads in order to explain. */
export const diagnoseAction = (request: WriteRequest, item: WireItem | undefined): Diagnosis =>
  diagnose(request, refusalWith(request, item));

/** `sent` are the actions that went into the request. An action with nothing to do is left out of it. */
export function explainCancellation(
  cause: unknown,
  actions: readonly ActionItem[],
  sent: readonly ActionItem[],
): XspecError {
  const given = reasonsOf(cause);
  const reasons = actions.map((action) => reasonFor(action, given[sent.indexOf(action)] ?? {}));
  for (const [i, { request }] of actions.entries()) {
    const keyFault = keyedOf(request?.change.intent)?.keyFault;
    if (keyFault && reasons[i]?.code === 'item-missing') return keyFaultError(keyFault, cause);
  }
  const culprits = reasons.flatMap(({ code, table }, i) =>
    code === 'None' ? [] : [`action ${i} on ${table} (${code})`],
  );
  const invalid = reasons.findIndex(({ code }) => code === 'ValidationError');
  const hint = hintFor(
    reasons[invalid]?.message,
    actions[invalid]?.request?.change.actions ?? [],
    MAKE_PARENTS.transaction,
  );
  const lacking = actions.find(
    ({ request }, i) =>
      keyedOf(request?.change.intent)?.lacksKeyInputs && reasons[i]?.code === 'item-missing',
  );
  const message = sentence(
    `complete the transaction${culprits.length ? ` because of ${culprits.join(', ')}` : ''}`,
    `Nothing was written; see the error's reasons${lacking ? `. ${giveInputsAdvice(lacking.config)}` : ''}`,
  );
  return new XspecError('transaction-canceled', hint ? `${message} ${hint}` : message, { reasons, cause });
}
