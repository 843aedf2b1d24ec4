import type { Reply, Request } from '../requests/request.js';
import { isCancellation } from '../requests/sdk-errors.js';
import { send } from '../requests/send.js';
import { untilAborted } from '../requests/waiting.js';
import { MAKE_PARENTS, withHint } from '../writes/hints.js';
import { explainCancellation } from './cancellation.js';
import { type ActionItem, checkDistinctItems, checkOneDestination } from './checks.js';

/** `sent` are the actions that go into the request. An action with nothing to do is left out of it. */
export async function sendTransaction(
  actions: readonly ActionItem[],
  sent: readonly ActionItem[],
  request: Omit<Request, 'tables'>,
): Promise<Reply> {
  checkDistinctItems(actions);
  await untilAborted(checkOneDestination(actions), request.signal);
  const [first, ...others] = sent.map(({ config }) => config);
  if (!first) return {};
  return send({ ...request, tables: [first, ...others] }).catch((error: unknown) => {
    if (isCancellation(error)) throw explainCancellation(error, actions, sent);
    throw withHint(
      error,
      sent.flatMap((each) => each.request?.change.actions ?? []),
      MAKE_PARENTS.transaction,
    );
  });
}
