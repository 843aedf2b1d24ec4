// Stage 3 of a write: decides what to do next, from a change and from what is known of the stored item.

import { type Parent, parentsOf, rewriteForMissingParents } from '../../changes/parents.js';
import { updateItem, updateValue } from '../../evaluate/update.js';
import { addDetails } from '../../model/error.js';
import { fail } from '../../model/fail.js';
import { allOf } from '../../model/grammar/conditions.js';
import { isXspecError, unlessRefused } from '../../model/is-error.js';
import type { ActionNode, MapNode } from '../../model/nodes.js';
import type { Segments } from '../../model/segments.js';
import { onlyRemove, targetOf } from '../../model/tree.js';
import { asRead, checkItemSize } from '../../model/values/item.js';
import { checkKeyActions, itemExists, itemIsMissing } from '../definition/key-schema.js';
import { checkReadsOfEmbeddedInputs, deriveWithItem, deriveWithoutItem } from '../rules/derived/index.js';
import { wireToNode } from '../support/wire/from-wire.js';
import { mapToWire } from '../support/wire/to-wire.js';
import { type Assume, parentsExist, pathsGuardingItem, waysToGuard } from './assumptions.js';
import { type Change, isKeyed, type KeyedChange, updateOf, withAssumption } from './change.js';
import type { PutIntent } from './intent.js';
import { type ItemState, isKnown, type KnownState } from './item-state.js';
import { putRequest } from './plan-put.js';
import { validateResult } from './validate.js';
import { firstRequestThatFits, refuseLength, requestFor, type WriteRequest } from './write-request.js';

export type Plan =
  | { readonly do: 'send'; readonly request: WriteRequest }
  | { readonly do: 'read' }
  /** There is nothing to write, as long as the assumption holds. A transaction checks that it does. */
  | { readonly do: 'nothing'; readonly assume: Assume };

/** Each call supplies a planner. run.ts drives it for a single write, and transactions/resolve.ts for an action. */
export interface Planner {
  /** The key, and the guards that an item must pass once it has been read. */
  readonly asked: Change;
  /** Never answers `read` for an item that is known. */
  plan(stored: ItemState): Plan | Promise<Plan>;
}

export const READ: Plan = { do: 'read' };

/** How an update is to be planned, beyond its actions. */
export interface PlanOptions {
  /** Whether a map is put wherever the actions need one, in place of any other value too, as in a patch. */
  readonly forcesMaps?: boolean | undefined;
  /** Maps that must exist afterwards, though no action writes inside them. */
  readonly emptyMaps?: readonly Segments[] | undefined;
  /** Whether `validated` checks the item that the update would leave. */
  readonly validates?: boolean | undefined;
  /** Whether derived attributes that are missing or out of date are repaired, as in `modify`. */
  readonly repairs?: boolean | undefined;
  /** What the actions were worked out from: these stored paths, or the whole item. */
  readonly used?: readonly Segments[] | 'item' | undefined;
}

const sending = (request: WriteRequest): Plan => ({ do: 'send', request });

/** The planner of a write whose actions are known from the start. */
export const plannerFor = (change: Change, options: PlanOptions = {}): Planner => ({
  asked: change,
  plan(stored) {
    if (!isKeyed(change)) {
      const request = putRequest(change as Change<PutIntent>, stored);
      return request instanceof Promise ? request.then(sending) : sending(request);
    }
    if (change.write.operation !== 'update') return { do: 'send', request: requestFor(change, 'arguments') };
    return isKnown(stored) ? planWithItem(change, options, stored) : planWithoutItem(change, options);
  },
});

/**
 * An update is usually sent without a read, under a guard such as "the map `profile` exists". If that guard fails, the
 * update is planned again from the item.
 */
function planWithoutItem(change: KeyedChange, options: PlanOptions): Plan {
  const { config, slot, upserts, expects } = change.intent;
  const parents = parentsFor(change, options);
  const derived = deriveWithoutItem(config, updateOf(change));
  const actions = change.actions.concat(derived?.actions ?? []);
  if (parents.length) refuseProtoAttribute(actions);
  const assume: Assume = () =>
    allOf([
      parentsExist(parents),
      upserts && !expects && onlyRemove(actions) ? itemExists(config) : undefined,
      derived?.assumption,
    ]);
  // The request is made even if it is not sent, so that one which is invalid is refused before anything is read.
  const request = firstRequestThatFits({ ...change, actions }, [assume], 'arguments');
  if (!request) {
    // This throws if the request is too long even without the guard. Otherwise a read of the item allows a shorter
    // guard.
    requestFor({ ...change, actions }, 'arguments');
    return READ;
  }
  // Parents are often missing, and a transaction that fails for that is charged for all its actions.
  const readsParents = slot !== undefined && parents.length > 0;
  const mustRead = !derived || (options.validates && config.extensions.validates) || readsParents;
  return mustRead ? READ : { do: 'send', request };
}

/**
 * The SDK loses a top-level `__proto__` from every item that it reads, so no guard on that attribute could be right.
 */
export function refuseProtoAttribute(actions: readonly ActionNode[]): void {
  const action = actions.find(
    (each) => targetOf(each)[0] === '__proto__' && (each.source || targetOf(each).length > 1),
  );
  if (!action) return;
  fail(
    'invalid-path',
    'write an attribute named __proto__, which the SDK could not read again',
    'Leave it out, or give it another name',
    targetOf(action),
  );
}

/** Plans an update from the stored item, and guards every part of that item that the actions depend on. */
export async function planWithItem(
  change: KeyedChange,
  options: PlanOptions,
  stored: KnownState,
  item = stored.item && wireToNode(stored.item),
): Promise<Plan> {
  const { config, upserts, expects } = change.intent;
  if (!item && change.whenMissing === 'skip') return { do: 'nothing', assume: () => itemIsMissing(config) };
  const base = item ?? change.key;
  const rewritten = rewriteForMissingParents(
    change.actions,
    parentsFor(change, options),
    base,
    options.forcesMaps === true,
  );
  const update = updateOf({ ...change, actions: rewritten.actions });
  const derived = addingKeyToErrors(change, () => {
    if (item) checkReadsOfEmbeddedInputs(config, change.intent.write.actions, rewritten.actions, item);
    return deriveWithItem(config, update, item, options.repairs === true);
  });
  const actions = [...rewritten.actions, ...derived.actions];

  const validates = options.validates && config.extensions.validates;
  const { used = [] } = options;
  const guardsWholeItem = used === 'item' || validates;
  const guarded = [
    ...rewritten.read,
    ...derived.used,
    ...(used === 'item' ? [] : used),
    ...(guardsWholeItem ? pathsGuardingItem(config, base, rewritten.actions) : []),
  ];
  refuseProtoAttribute(actions);
  const planned = { foundParents: rewritten.kept.length > 0, ...change, actions };
  // Validation applies the update too, and checks the size of its result.
  if (validates) await validateResult(planned, item);
  else checkSize(actions, base);

  // These are sent as a put. An update would keep the old attributes of an expired item, and an upsert that only
  // removes would create no item.
  if (stored.state === 'expired' || (!item && upserts && onlyRemove(actions)))
    return { do: 'send', request: requestFor(asPut(planned), 'stored item') };

  // A new item gets every derived attribute, and an existing item only those whose inputs change.
  const dependsOnExistence = upserts || guarded.length > 0 || config.derived.length > 0;
  const existsAsStored = item ? itemExists(config) : itemIsMissing(config);
  const existence = dependsOnExistence && !expects ? existsAsStored : undefined;
  const ways = waysToGuard(config, base, rewritten, guarded).map(
    (assume) => () => allOf([existence, assume()]),
  );
  // For a missing item, it is enough that it is still missing.
  if (!item) ways.push(() => existsAsStored);
  const request = firstRequestThatFits(planned, ways, 'stored item');
  return { do: 'send', request: request ?? refuseLength(planned, guardsWholeItem) };
}

/** Adds the key to an error. A stored value may be at fault, and a backfill then needs to know in which item. */
function addingKeyToErrors<Result>({ key }: Change, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (isXspecError(error)) addDetails(error, { key: asRead(key) });
    throw error;
  }
}

/**
 * Refuses an update that would make the item too large. Any other fault is left to DynamoDB, since the item may have
 * changed by then.
 */
function checkSize(actions: readonly ActionNode[], item: MapNode): void {
  const updated = unlessRefused(() => updateValue(item, [], actions, { before: item }));
  if (updated?.type === 'M') checkItemSize(updated, 'limit-exceeded');
}

const parentsFor = (
  { intent, actions }: KeyedChange,
  { forcesMaps, emptyMaps = [] }: PlanOptions,
): Parent[] => (forcesMaps || intent.createsParents ? parentsOf(actions, emptyMaps) : []);

/** An update of a missing item, as the put of the item that it would create. */
function asPut(change: Change): Change {
  const { intent, key, actions } = change;
  checkKeyActions(intent.config, actions);
  return withAssumption(
    { ...change, item: mapToWire(updateItem(actions, key)) },
    itemIsMissing(intent.config),
  );
}
