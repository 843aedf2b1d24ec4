// The request of one action. A transaction cannot start over under its token, so it reads what it needs beforehand.

import { notNode } from '../../model/grammar/conditions.js';
import type { ConditionNode } from '../../model/nodes.js';
import { unlessExpired } from '../definition/expiry.js';
import { keyId } from '../definition/keys.js';
import { fetchCurrent } from '../reads/get.js';
import { keep, recall } from '../tokens/memory.js';
import { wireToNode } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import { askedOf, failingGuard } from '../writes/diagnose.js';
import { asCheck, type Prepared } from '../writes/hooks.js';
import type { KeyedDraft } from '../writes/intake.js';
import type { Recipe } from '../writes/plan.js';
import { dated } from '../writes/request.js';
import type { Planned } from './actions.js';

export interface Resolved extends Prepared {
  /** Whether it takes something about the stored item for granted, which a read would have told. */
  readonly presumes: boolean;
}

export interface Resolving {
  readonly token: string;
  readonly signal: AbortSignal | undefined;
  /** Whether an action may presume, since the call can start over under a new token. */
  readonly mayPresume: boolean;
}

/** The same action under the same token gives the same request. */
export async function resolve(action: Planned, resolving: Resolving): Promise<Resolved> {
  const { token, mayPresume } = resolving;
  const earlier = recall(token, action) as Resolved | undefined;
  if (earlier) return earlier;
  const recipe = await action(token);
  const presumes = recipe.blind?.guards.assumption !== undefined;
  if (recipe.blind && (mayPresume || !presumes)) return dated({ ...recipe.blind, presumes });
  const exact = await fromStored(recipe, await storedItem(recipe.draft, resolving));
  // A converter may add a random nonce.
  return keep(token, action, dated({ ...exact, presumes: false }), exact.size);
}

/** As it was first read under this token, since a retry may make its actions anew. */
async function storedItem(
  { config, key }: KeyedDraft,
  { token, signal }: Resolving,
): Promise<WireItem | undefined> {
  const subject = `item ${config.name} ${keyId(config, key)}`;
  const earlier = recall(token, subject) as { item: WireItem | undefined } | undefined;
  if (earlier) return earlier.item;
  const item = await fetchCurrent(config, key, signal);
  return keep(token, subject, { item }, item ? wireToNode(item).size : 0).item;
}

async function fromStored({ draft, from }: Recipe, stored: WireItem | undefined): Promise<Prepared> {
  const refused = askedOf(draft);
  const refusal = failingGuard(refused, stored);
  const counted = unlessExpired(stored, refused.expired);
  if (!refusal) return from(counted && wireToNode(counted));
  // DynamoDB gives the reasons of all actions, so this one is sent as a check that cannot hold.
  return asCheck(draft, notNode(refused.guards[refusal.guard] as ConditionNode));
}
