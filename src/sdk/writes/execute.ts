// Sends one write.

import type { ActionNode, ConditionNode } from '../../model/nodes.js';
import { isSamePath, startsWith } from '../../model/segments.js';
import { conjuncts, pathsIn, targetOf } from '../../model/tree.js';
import { versionName } from '../definition/config.js';
import { present } from '../mapping/decode.js';
import { fetchCurrent } from '../reads/get.js';
import { isConditionFailure } from '../requests/faults.js';
import type { Reply } from '../requests/request.js';
import { send } from '../requests/send.js';
import { mapToWire } from '../wire/to-wire.js';
import { inputOf, type Prepared } from './prepare.js';
import { diagnose, type Refusal, refusalError, withParentsHint } from './refusals.js';

/** What `update` resolves to: the whole item or only the updated attributes, after or before. */
export type ReturnValues = 'ALL_NEW' | 'ALL_OLD' | 'UPDATED_NEW' | 'UPDATED_OLD' | 'NONE';

export interface Sending {
  readonly returnValues: ReturnValues;
  readonly signal: AbortSignal | undefined;
  /** Whether the call promises to apply its write just once. */
  readonly once?: boolean;
}

export type Outcome = { readonly result: unknown } | { readonly refusal: Refusal; readonly cause: unknown };

const OPERATIONS = { put: 'PutItem', update: 'UpdateItem', delete: 'DeleteItem' } as const;

/** Resolves to what the caller gets, or throws. */
export async function execute(prepared: Prepared, sending: Sending): Promise<unknown> {
  const outcome = await attempt(prepared, sending);
  if ('refusal' in outcome) throw refusalError(prepared, outcome.refusal, outcome.cause);
  return outcome.result;
}

/** The same, but a condition that fails is an outcome too, for a caller that can try again. */
export async function attempt(prepared: Prepared, { returnValues, signal, once }: Sending): Promise<Outcome> {
  const { config, write, item, actions, guards } = prepared;
  // DynamoDB does not return the item of a put, which is known anyway.
  const echoed = returnValues === 'ALL_NEW' ? item : undefined;
  const input = inputOf(prepared);
  input.ReturnValues = echoed ? 'NONE' : returnValues;
  const unsafeToRepeat = once || actions.some((action) => shiftsList(action, guards.condition));
  let reply: Reply;
  try {
    reply = await send({
      operation: OPERATIONS[write.operation as keyof typeof OPERATIONS],
      input,
      tables: [config],
      signal,
      once: unsafeToRepeat && !checksVersion(prepared),
    });
  } catch (error) {
    if (!isConditionFailure(error)) {
      throw withParentsHint(error, guards.assumption ? [] : actions);
    }
    const found = diagnose(prepared, (error as Reply).Item);
    const refusal = once ? await confirmed(prepared, found, signal) : found;
    return { refusal, cause: error };
  }
  const key = item ?? mapToWire(prepared.key);
  // The live service returns nothing where an update only removes from a missing item.
  const returned = echoed ?? reply.Attributes ?? (returnValues === 'ALL_NEW' ? key : undefined);
  return {
    result: await present(config, returned, {
      partial: returnValues.startsWith('UPDATED'),
      written: true,
      key,
    }),
  };
}

/**
 * A refusal without an item means that there is none, but stand-ins such as dynalite never give one. There, a missing
 * parent would pass for a missing item. So before a call ends on that, and another guard may be at fault, it looks.
 */
async function confirmed(
  prepared: Prepared,
  refusal: Refusal,
  signal: AbortSignal | undefined,
): Promise<Refusal> {
  const hasOtherGuards = Object.values(prepared.guards).filter(Boolean).length > 1;
  if (refusal.stored || refusal.guard === 'assumption' || !hasOtherGuards) return refusal;
  const reading = fetchCurrent(prepared.config, prepared.key, signal);
  const stored = await reading.catch(() => undefined);
  return stored ? diagnose(prepared, stored) : refusal;
}

/** A version refuses the repeat of a write that was applied, which another extension's lock need not do. */
function checksVersion({ config, guards: { lock } }: Prepared): boolean {
  return lock !== undefined && pathsIn(lock).some(([name]) => name === versionName(config));
}

/**
 * Whether an action can take an element out of a list, with no condition on what the list holds. A repeat would
 * take the next.
 */
function shiftsList(action: ActionNode, condition: ConditionNode | undefined): boolean {
  const at = targetOf(action);
  if (typeof at.at(-1) !== 'number' || action.kind === 'SET' || action.kind === 'ADD') return false;
  const list = at.slice(0, -1);
  const pins = (term: ConditionNode): boolean =>
    term.kind === '=' && pathsIn(term).some((path) => isSamePath(path, list) || startsWith(path, at));
  return !(condition && conjuncts(condition).some(pins));
}
