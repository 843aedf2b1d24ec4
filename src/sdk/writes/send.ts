// Sends one write.

import { fetchCurrent } from '../reads/get.js';
import { isConditionFailure } from '../requests/faults.js';
import type { Reply } from '../requests/request.js';
import { send } from '../requests/send.js';
import type { WireItem } from '../wire/to-wire.js';
import {
  diagnose,
  diagnoseLater,
  failingGuard,
  mayMeetExpired,
  type Refusal,
  undiagnosed,
} from './diagnose.js';
import type { Prepared } from './hooks.js';
import { withParentsHint } from './refusal-errors.js';
import { mayRepeat } from './repeating.js';
import { dated, inputOf, operationOf } from './request.js';
import { type ReturnValues, returningOf } from './result.js';

export interface Sending {
  readonly returnValues: ReturnValues;
  readonly signal: AbortSignal | undefined;
  /** Whether the call promises to apply its write just once. */
  readonly once?: boolean | undefined;
  /** Whether the caller asked for the old values. */
  readonly reliesOnOld?: boolean | undefined;
}

type Sent = { readonly result: unknown } | { readonly refusal: Refusal; readonly cause: unknown };

const OPERATIONS = { put: 'PutItem', update: 'UpdateItem', delete: 'DeleteItem' } as const;

/** A condition that fails is an outcome too, for a caller that can try again. */
export async function attempt(
  undated: Prepared,
  { returnValues, signal, once, reliesOnOld }: Sending,
): Promise<Sent> {
  const prepared = dated(undated);
  const { config, actions, guards } = prepared;
  const input = inputOf(prepared);
  const returning = returningOf(prepared, returnValues);
  input.ReturnValues = returning.asked;
  let reply: Reply;
  try {
    reply = await send({
      operation: OPERATIONS[operationOf(prepared) as keyof typeof OPERATIONS],
      input,
      tables: [config],
      signal,
      once: !mayRepeat(prepared, Boolean(once || reliesOnOld)),
    });
  } catch (error) {
    if (!isConditionFailure(error)) {
      throw withParentsHint(error, guards.assumption ? [] : actions);
    }
    const refusal = config.explains
      ? await refusalOf(prepared, (error as Reply).Item, { once, signal })
      : await refusalWithoutItem(prepared, signal);
    return { refusal, cause: error };
  }
  return { result: await returning.result(reply.Attributes) };
}

/**
 * A refusal without an item means that there is none, but stand-ins such as dynalite never give one. There, a missing
 * parent would pass for a missing item. So before a call ends on that, and another guard may be at fault, it looks.
 */
async function refusalOf(
  prepared: Prepared,
  shown: WireItem | undefined,
  { once, signal }: Omit<Sending, 'returnValues'>,
): Promise<Refusal> {
  const refusal = failingGuard(prepared, shown);
  const { guards, expired } = prepared;
  const hasOtherGuards = Object.values(guards).filter(Boolean).length > 1;
  const isSettled = shown || (refusal && (refusal.guard === 'assumption' || !hasOtherGuards));
  const couldGoOn = once || guards.assumption || (!refusal && expired);
  if (isSettled || !couldGoOn) return refusal ?? diagnose(prepared, shown);
  const stored = await fetchCurrent(prepared.config, prepared.key, signal).catch(() => undefined);
  return stored ? diagnoseLater(prepared, stored) : diagnose(prepared, undefined);
}

/** Under `explain: false`, only a write that can go on from the stored item reads it. */
async function refusalWithoutItem(prepared: Prepared, signal: AbortSignal | undefined): Promise<Refusal> {
  if (!prepared.guards.assumption && !mayMeetExpired(prepared)) return undiagnosed(prepared);
  return diagnoseLater(prepared, await fetchCurrent(prepared.config, prepared.key, signal));
}
