// Stage 4 of a single write: sends its request.

import type { Reply } from '../requests/request.js';
import { isConditionFailure } from '../requests/sdk-errors.js';
import { send } from '../requests/send.js';
import type { WireItem } from '../support/wire/to-wire.js';
import type { ReturnValues } from './intake.js';
import { withParentsHint } from './refusal-errors.js';
import type { WriteRequest } from './write-request.js';

/** A failed condition is an outcome and not an error, since the write may be planned again. */
export type Sent =
  | { readonly applied: true; readonly attributes: WireItem | undefined }
  | { readonly applied: false; readonly error: unknown; readonly item: WireItem | undefined };

const OPERATIONS = { put: 'PutItem', update: 'UpdateItem', delete: 'DeleteItem' } as const;

export async function sendWrite(
  request: WriteRequest,
  returnValues: ReturnValues,
  signal: AbortSignal | undefined,
): Promise<Sent> {
  const { intent, actions, guards } = request.change;
  try {
    const reply = await send({
      operation: OPERATIONS[request.operation as keyof typeof OPERATIONS],
      input: { ReturnValues: returnValues, ...request.input },
      tables: [intent.config],
      signal,
      once: !request.mayResend,
    });
    return { applied: true, attributes: reply.Attributes };
  } catch (error) {
    if (isConditionFailure(error)) return { applied: false, error, item: (error as Reply).Item };
    // An assumption covers the parents, so they can be the cause only where there is none.
    throw withParentsHint(error, guards.assumption ? [] : actions, 'single');
  }
}
