import type { PatchPlan } from '../../changes/merge-patch.js';
import { setIfMissing } from '../../model/grammar/actions.js';
import { allOf } from '../../model/grammar/conditions.js';
import type { ActionNode, MapNode } from '../../model/nodes.js';
import { fromSegments } from '../../model/path.js';
import type { Segments } from '../../model/segments.js';
import { constantOf, targetOf } from '../../model/tree.js';
import { equal } from '../../model/values/compare.js';
import { mapNode } from '../../model/values/make.js';
import { N } from '../../operands/factories.js';
import type { TableConfig } from '../definition/config.js';
import { refuseKeyChange } from '../definition/keys.js';
import { existence } from '../definition/kinds.js';
import type { MappedPatch } from '../mapping/patch.js';
import { checkOption, checkOptions, oneOf } from '../options/check.js';
import { areAsStored, formatMarks, wholeItem } from '../writes/assumptions.js';
import { changesItem, prepareEdit } from '../writes/edited.js';
import { asCheck, type Prepared, prepare } from '../writes/hooks.js';
import { draftByKey, type KeyedDraft, refuseExpectedVersion, withActions } from '../writes/intake.js';
import { type Needs, type Recipe, recipeFor, withItem } from '../writes/plan.js';
import { write } from '../writes/run.js';
import type { WriteOptions } from './plain-writes.js';

export interface PatchOptions extends WriteOptions {
  readonly upsert?: boolean | undefined;
  readonly keepNulls?: boolean | undefined;
}

const PATCH_RETURNS = oneOf('NONE');

export async function patch(
  config: TableConfig,
  key: unknown,
  changes: unknown,
  options: PatchOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkOptions(
    'patch',
    options,
    ['condition', 'expectedVersion', 'upsert', 'keepNulls', 'returnValues', 'signal'],
    extra,
  );
  checkOption('returnValues', options.returnValues, PATCH_RETURNS);
  const { returnValues = 'ALL_NEW', signal } = options;
  const recipe = await patchRecipe(takePatchCall(config, key, changes, options));
  return write(recipe, { returnValues, signal, once: true });
}

/** The arguments of a patch, checked and copied. */
export interface PatchCall {
  readonly draft: KeyedDraft;
  readonly patch: MappedPatch;
  /** Those of the patch's plan. */
  readonly actions: readonly ActionNode[];
}

export function takePatchCall(
  config: TableConfig,
  key: unknown,
  changes: unknown,
  options: PatchOptions,
): PatchCall {
  const patch = config.mapper.takePatch(changes, options.keepNulls === true);
  const { condition, expectedVersion, upsert } = options;
  const draft = draftByKey(config, 'update', key, { condition, expectedVersion, mustExist: !upsert });
  return { draft, patch, actions: actionsOf(patch.plan, draft.key) };
}

export async function patchRecipe({ draft, patch, actions }: PatchCall): Promise<Recipe> {
  const { config } = draft;
  const always: Needs = { validates: true, upserts: !draft.expects };
  const needs: Needs = { parents: 'replace', emptyMaps: patch.plan.emptyMaps, ...always };
  if (patch.isPlain && actions.length) return recipeFor(await prepare(withActions(draft, actions)), needs);

  const checked = withOwnLock(draft);
  const isEmpty = !actions.length && !patch.merges.length;
  // Hooks see the patch's own actions once, however often they are sent.
  let own: Prepared | undefined;

  /** A patch that changes nothing writes nothing, but its guards must hold all the same. */
  function unchanged(stored: MapNode, used: Needs['used']): Prepared {
    if (draft.write.expectedVersion !== undefined && !checked.write.lock) refuseExpectedVersion();
    const paths = used === 'item' ? wholeItem(config, stored, []) : used;
    const stillThere = draft.expects ? undefined : existence(config, 'attribute_exists');
    return asCheck(checked, allOf([stillThere, paths && areAsStored(config, stored, paths)]));
  }

  async function from(item: MapNode | undefined): Promise<Prepared> {
    if (item && isEmpty) return unchanged(item, undefined);
    const stored = item ?? draft.key;
    const edit = await config.mapper.applyPatch(patch, stored);
    if (edit.isPlain && !edit.confirm) {
      own ??= await prepare(withActions(draft, actions));
      return withItem(own, { ...needs, used: formatMarks(config, stored) }, item);
    }
    if (!(await changesItem(edit, stored)) && item) return unchanged(item, edit.used);
    return withItem(await prepareEdit(draft, edit, stored), { ...always, used: edit.used }, item);
  }

  return {
    draft: checked,
    blind: undefined,
    from,
    mayProbe: config.explains && !isEmpty && !config.extensions.validates,
  };
}

function actionsOf({ actions, emptyMaps }: PatchPlan, key: MapNode): ActionNode[] {
  return [...actions, ...emptyMaps.map(keepMap)].filter((action) => {
    const [name, ...inside] = targetOf(action);
    const keyValue = key.entries.get(name as string);
    if (keyValue && (inside.length || !equal(keyValue, constantOf(action)))) {
      refuseKeyChange(targetOf(action));
    }
    return !keyValue;
  });
}

/** Stands for an empty object, so that the update has an action for it, which extensions see. */
const keepMap = (at: Segments): ActionNode => setIfMissing(fromSegments(at), mapNode());

/** For a call that may end without a write, so that `versioned` never makes a lock of `expectedVersion`. */
function withOwnLock(draft: KeyedDraft): KeyedDraft {
  const { config, write } = draft;
  if (write.expectedVersion === undefined) return draft;
  const version = config.extensions.version;
  return version === undefined
    ? draft
    : { ...draft, write: { ...write, lock: N([version]).eq(write.expectedVersion) } };
}
