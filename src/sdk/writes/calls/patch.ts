import { setIfMissing } from '../../../model/grammar/actions.js';
import { allOf } from '../../../model/grammar/conditions.js';
import { omit } from '../../../model/javascript.js';
import type { ActionNode, MapNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import type { Segments } from '../../../model/segments.js';
import { constantOf, targetOf } from '../../../model/tree.js';
import { equal } from '../../../model/values/compare.js';
import { captureItem, itemAsRead } from '../../../model/values/item.js';
import { mapNode } from '../../../model/values/make.js';
import type { PatchPlan } from '../../../operands/merge-patch.js';
import type { TableConfig } from '../../definition/config.js';
import { itemExists, itemIsMissing, refuseKeyChange } from '../../definition/key-schema.js';
import { refuseExpectedVersion } from '../../extensions/version-lock.js';
import { mapsWholeItems } from '../../mapping/mapping.js';
import { defaultsThatWouldChange, isReadFromOtherAttribute } from '../../mapping/reconcile/fallbacks.js';
import { type MappedPatch, type Patched, patchItem, takePatch } from '../../mapping/reconcile/patch.js';
import { defaultsForUpsert } from '../../rules/defaults.js';
import { defaultsOverEmbeddedInputs, removalsOfEmbeddedInputs } from '../../rules/derived/index.js';
import type { Item } from '../../support/item.js';
import { wireToNode } from '../../support/wire/from-wire.js';
import { areAsStored, pathsGuardingFormat, pathsGuardingItem } from '../assumptions.js';
import { changeWithoutActions, type KeyedChange, withAssumption } from '../change.js';
import { runHooks } from '../hooks.js';
import { takeByKey, withActions, withFields } from '../intake.js';
import type { KeyedIntent } from '../intent.js';
import { isKnown, type KnownState, MISSING } from '../item-state.js';
import { checkWriteOptions, type WriteOptions } from '../options.js';
import {
  type Plan,
  type Planner,
  type PlanOptions,
  plannerFor,
  planWithItem,
  READ,
  refuseProtoAttribute,
} from '../plan.js';
import { runWrite } from '../run.js';
import { requestFor } from '../write-request.js';
import { changeForEdit, changesItem } from './edited.js';

export async function patch(
  config: TableConfig,
  key: unknown,
  changes: unknown,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkWriteOptions('patch', options, extra);
  const planner = await patchPlanner(takePatchCall(config, key, changes, options));
  return runWrite(planner, { signal: options.signal });
}

/** The arguments of a patch, checked and copied. */
export interface PatchCall {
  readonly intent: KeyedIntent;
  readonly patch: MappedPatch;
  /** The patch's actions for an item in which every nested map exists. */
  readonly actions: readonly ActionNode[];
}

export function takePatchCall(
  config: TableConfig,
  key: unknown,
  changes: unknown,
  options: WriteOptions,
): PatchCall {
  const { condition, expectedVersion, returnValues, upsert, keepNulls } = options;
  const patch = takePatch(config, changes, keepNulls === true);
  const taken = takeByKey(config, 'update', key, {
    condition,
    expectedVersion,
    returnValues,
    upsert,
    mustExist: !upsert,
  });
  const actions = actionsOf(patch.plan, taken.given.key);
  refuseProtoAttribute(actions);
  const written = [...actions.map(targetOf), ...patch.merges.map(({ at }) => at)].map(([name]) => name);
  const defaults = upsert ? defaultsForUpsert(config, written) : undefined;
  return { intent: { ...taken, atMostOnce: true, defaults }, patch, actions };
}

function actionsOf({ actions, emptyMaps }: PatchPlan, key: MapNode): ActionNode[] {
  return [...actions, ...emptyMaps.map(ensureMap)].filter((action) => {
    const at = targetOf(action);
    const keyValue = key.entries.get(at[0]);
    if (keyValue && (at.length > 1 || !equal(keyValue, constantOf(action))))
      refuseKeyChange(targetOf(action));
    return !keyValue;
  });
}

/** The action for an empty object in a patch. Extensions then see that the patch writes there. */
const ensureMap = (at: Segments): ActionNode => setIfMissing(fromSegments(at), mapNode());

/**
 * Most patches are sent as ordinary updates. An empty patch reads the item first, and so does a patch under a codec or
 * an `afterRead`, or into a converted value.
 */
export async function patchPlanner(call: PatchCall): Promise<Planner> {
  const { intent, patch, actions } = call;
  const options: PlanOptions = { forcesMaps: true, emptyMaps: patch.plan.emptyMaps, validates: true };
  if (!patch.isPlain || !actions.length) return readFirstPlanner(call, options);
  const change = await runHooks(withActions(intent, [...actions, ...defaultActions(intent.defaults)]));
  return {
    asked: change,
    plan(stored) {
      const skipped = defaultsOverEmbeddedInputs(
        intent.config,
        intent.defaults,
        isKnown(stored) ? stored.item : undefined,
      );
      return plannerFor(withoutActionsOn(change, skipped), options).plan(stored);
    },
  };
}

/** The actions that store defaults in an item that lacks them. */
const defaultActions = (defaults: Item | undefined): ActionNode[] =>
  defaults
    ? [...captureItem(defaults).entries].map(([name, value]) => setIfMissing(fromSegments([name]), value))
    : [];

const withoutActionsOn = (change: KeyedChange, names: readonly unknown[]): KeyedChange =>
  names.length
    ? { ...change, actions: change.actions.filter((action) => !names.includes(targetOf(action)[0])) }
    : change;

/**
 * A codec may read `plan` from the old attribute `tier`, and a default for `plan` would then replace what the
 * application sees. This gives the names of such defaults, which an upsert skips.
 */
async function skippedDefaults(
  { config, defaults }: KeyedIntent,
  stored: KnownState,
  base: MapNode,
  patchAlone: () => Promise<Patched>,
): Promise<string[]> {
  if (!defaults || Object.keys(defaults).every((name) => base.entries.has(name))) return [];
  const embedded = defaultsOverEmbeddedInputs(config, defaults, stored.item);
  // Without a codec or a hook, the application sees just the stored attributes.
  if (!mapsWholeItems(config)) return embedded;
  const { item } = await patchAlone();
  const upgraded = Object.keys(defaults).filter((name) => item.entries.has(name) && !base.entries.has(name));
  const seen = stored.item
    ? await defaultsThatWouldChange(config, item, defaults)
    : Object.keys(defaults).filter((name) =>
        isReadFromOtherAttribute(config, itemAsRead(item, config.readNumber), name),
      );
  return [...embedded, ...upgraded, ...seen];
}

function readFirstPlanner(call: PatchCall, options: PlanOptions): Planner {
  const { intent, patch, actions } = call;
  const { config } = intent;
  const asked = changeWithoutActions(withVersionLock(intent));
  const isEmpty = !actions.length && !patch.merges.length;
  // The hooks run once for the patch's own actions, even if a lost race makes it send those again.
  let ownChange: KeyedChange | undefined;

  /** A patch that changes nothing writes nothing, but its guards must hold all the same. */
  function planNothing(item: MapNode, used: PlanOptions['used']): Plan {
    if (intent.write.expectedVersion !== undefined && !asked.guards.lock) refuseExpectedVersion();
    const paths = used === 'item' ? pathsGuardingItem(config, item, []) : used;
    const stillExists = intent.expects ? undefined : itemExists(config);
    return { do: 'nothing', assume: () => allOf([stillExists, paths && areAsStored(config, item, paths)]) };
  }

  async function planPatch(stored: KnownState): Promise<Plan> {
    const item = stored.item && wireToNode(stored.item);
    const base = item ?? asked.key;
    let withoutDefaults: Promise<Patched> | undefined;
    const patchAlone = (): Promise<Patched> => {
      withoutDefaults ??= patchItem(config, patch, base);
      return withoutDefaults;
    };
    const skipped = await skippedDefaults(intent, stored, base, patchAlone);
    const defaults = omit(intent.defaults ?? {}, [...skipped, ...base.entries.keys()]);
    const hasDefaults = Object.keys(defaults).length > 0;
    const isComplete = item && !hasDefaults;
    if (isComplete && isEmpty) return planNothing(item, undefined);
    const patched = await (hasDefaults ? patchItem(config, patch, base, defaults) : patchAlone());
    if (patched.isPlain && !patched.confirm) {
      ownChange ??= await runHooks(withActions(intent, [...actions, ...defaultActions(intent.defaults)]));
      const used = pathsGuardingFormat(config, base);
      return planWithItem(withoutActionsOn(ownChange, skipped), { ...options, used }, stored, item);
    }
    const removals = removalsOfEmbeddedInputs(config, actions, base, patched.item);
    if (!(await changesItem(patched, base)) && isComplete && !removals.length)
      return planNothing(item, patched.used);
    const change = await changeForEdit(intent, patched, base, removals);
    return planWithItem(change, { validates: true, used: patched.used }, stored, item);
  }

  /**
   * For a role that may not read: sends a request that assumes a missing item. If there is one, the refusal returns it.
   */
  async function planWithoutReading(): Promise<Plan> {
    if (!config.explains || isEmpty || config.extensions.validates) return READ;
    const ifMissing = await planPatch(MISSING).catch(() => READ);
    if (ifMissing.do !== 'send') return READ;
    return {
      do: 'send',
      request: requestFor(withAssumption(ifMissing.request.change, itemIsMissing(config)), 'arguments'),
    };
  }

  return {
    asked,
    plan(stored) {
      if (isKnown(stored)) return planPatch(stored);
      return stored.state === 'unreadable' ? planWithoutReading() : READ;
    },
  };
}

/**
 * A patch that changes nothing runs no hooks, but its `expectedVersion` must still be checked. So this makes the lock
 * that the hook of `versioned` would.
 */
function withVersionLock(intent: KeyedIntent): KeyedIntent {
  const { expectedVersion, keyNames } = intent.write;
  const lock =
    expectedVersion === undefined
      ? undefined
      : intent.config.extensions.versionLock?.expecting(expectedVersion, keyNames);
  return lock ? withFields(intent, { lock }) : intent;
}
