// Stage 4 of a single write: sends its request.

import { nameOf } from '../../model/javascript.js';
import { fetchCurrent } from '../reads/get.js';
import type { Reply } from '../requests/request.js';
import { isConditionFailure, sdkFields } from '../requests/sdk-errors.js';
import { send } from '../requests/send.js';
import { hasLostParent, type Refusal, refusalWith } from './diagnose.js';
import { MAKE_PARENTS, withHint } from './hints.js';
import type { ReturnValues } from './options.js';
import type { WriteRequest } from './write-request.js';

const OPERATIONS = { put: 'PutItem', update: 'UpdateItem', delete: 'DeleteItem' } as const;

/** A failed condition is a result here, and not an error, since the write may be planned again. */
export async function sendWrite(
  request: WriteRequest,
  returnValues: ReturnValues,
  signal: AbortSignal | undefined,
): Promise<{ reply: Reply } | { refusal: Refusal; error: unknown }> {
  const { intent, key, actions, guards } = request.change;
  try {
    const reply = await send({
      operation: OPERATIONS[request.operation as keyof typeof OPERATIONS],
      input: { ReturnValues: returnValues, ...request.input },
      tables: [intent.config],
      signal,
      once: !request.mayResend,
    });
    return { reply };
  } catch (error) {
    if (isConditionFailure(error)) return { refusal: refusalWith(request, sdkFields(error).Item), error };
    if (nameOf(error) === 'ValidationException' && hasLostParent(request, sdkFields(error).message)) {
      return {
        refusal: { item: await fetchCurrent(intent.config, key, signal), itemFrom: 'later read' },
        error,
      };
    }
    // An assumption guards the parent maps, so a missing parent can be the cause only if there is no assumption.
    throw withHint(error, actions, guards.assumption ? undefined : MAKE_PARENTS.single);
  }
}
