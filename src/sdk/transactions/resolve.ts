// Plans one action of a transaction. A request cannot change under its token, so the action reads what it needs
// beforehand.

import { valueBytes } from '../../builder/written.js';
import { notNode } from '../../model/grammar/conditions.js';
import type { ConditionNode, Node } from '../../model/nodes.js';
import { childrenOf } from '../../model/tree.js';
import { keyId } from '../definition/key-schema.js';
import { fetchCurrent } from '../reads/get.js';
import { expiredNow } from '../rules/expiry.js';
import { keep, recall } from '../support/tokens/memory.js';
import { wireToNode } from '../support/wire/from-wire.js';
import type { WireItem } from '../support/wire/to-wire.js';
import type { Assume } from '../writes/assumptions.js';
import type { Change } from '../writes/change.js';
import { failingGuard, guardsIn } from '../writes/diagnose.js';
import { knownAs, MISSING, UNKNOWN } from '../writes/item-state.js';
import type { Plan, Planner } from '../writes/plan.js';
import { firstRequestThatFits, refuseLength, type WriteRequest } from '../writes/write-request.js';
import type { WriteAction } from './actions.js';

export interface ResolvedAction {
  readonly request: WriteRequest;
  /** Whether it assumes something about the stored item, in place of reading it. */
  readonly isAssuming: boolean;
}

export interface ResolveOptions {
  readonly token: string;
  readonly signal: AbortSignal | undefined;
  /**
   * Whether an action may skip its read, and guard what it expects the item to hold. If that is wrong, the call needs a
   * new token, so the caller's own token does not allow it.
   */
  readonly mayAssume: boolean;
}

/** The same action under the same token gives the same request. */
export async function resolve(
  action: WriteAction,
  position: number,
  resolving: ResolveOptions,
): Promise<ResolvedAction> {
  const { token, mayAssume } = resolving;
  const earlier = recall(token, action) as ResolvedAction | undefined;
  if (earlier) return earlier;
  const planner = await action({ token, position });
  const plan = await planner.plan(UNKNOWN);
  if (plan.do === 'send') {
    const isAssuming = plan.request.change.guards.assumption !== undefined;
    if (mayAssume || !isAssuming) return { request: plan.request, isAssuming };
  }
  const request = await requestFromItem(planner, await readOnce(planner.asked, resolving));
  // It is kept because a converter may add a random nonce, so that planning it again would give another request.
  return keep(token, action, { request, isAssuming: false }, sizeOf(request));
}

/** The item as it was first read under this token, since a retry may make its actions anew. */
async function readOnce(
  { intent: { config }, key }: Change,
  { token, signal }: ResolveOptions,
): Promise<WireItem | undefined> {
  const subject = `item ${config.name} ${keyId(config, key)}`;
  const earlier = recall(token, subject) as { item: WireItem | undefined } | undefined;
  if (earlier) return earlier.item;
  const item = await fetchCurrent(config, key, signal);
  return keep(token, subject, { item }, item ? wireToNode(item).size : 0).item;
}

async function requestFromItem({ asked, plan }: Planner, item: WireItem | undefined): Promise<WriteRequest> {
  const { config, slot } = asked.intent;
  const stored = knownAs(item, expiredNow(config, slot));
  const diagnosis = failingGuard(asked, stored);
  // The read shows that this action must fail. The transaction is still sent, so that the error has the reasons of the
  // other actions too. This action becomes a check that cannot hold.
  if (diagnosis) {
    const request = checkRequest(asked, () => notNode(asked.guards[diagnosis.guard] as ConditionNode));
    // Under `explain: false`, programs rely on the plain `ConditionalCheckFailed` of the other actions.
    return asked.item ? { ...request, failedOnRead: diagnosis.guard } : request;
  }
  // Replacing an expired item would take a put, which the caller did not ask for. DynamoDB refuses the update instead.
  const planned = (await plan(stored.item ? stored : MISSING)) as Exclude<Plan, { do: 'read' }>;
  return planned.do === 'send' ? planned.request : checkRequest(asked, planned.assume);
}

function checkRequest(asked: Change, assume: Assume): WriteRequest {
  const check = { ...asked, item: undefined, actions: [] };
  return firstRequestThatFits(check, [assume], 'stored item', 'check') ?? refuseLength(check);
}

const bytesOfValues = (node: Node): number =>
  node.kind === 'value' ? node.size : childrenOf(node).reduce((sum, child) => sum + bytesOfValues(child), 0);

/** The bytes of the stored values that a request sends back as its guard. */
export const guardBytes = ({ change: { guards } }: WriteRequest): number =>
  guards.assumption ? bytesOfValues(guards.assumption) : 0;

/** The bytes that a request is known to write, and those of its guard. */
export const sizeOf = (request: WriteRequest): number =>
  request.change.actions.reduce(
    (sum, action) => sum + valueBytes(action),
    request.change.size + guardBytes(request),
  );

/** The `save` of a tracker without changes, which has nothing to check either. */
export const hasNothingToSend = ({ operation, change }: WriteRequest): boolean =>
  operation === 'check' && !guardsIn(change).length;
