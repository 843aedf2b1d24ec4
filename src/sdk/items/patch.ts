import { type PatchPlan, planPatch } from '../../changes/merge-patch.js';
import { setAction } from '../../model/grammar/actions.js';
import { fallbackNode } from '../../model/grammar/functions.js';
import type { ActionNode, MapNode } from '../../model/nodes.js';
import { fromSegments } from '../../model/path.js';
import type { Segments } from '../../model/segments.js';
import { constantOf, targetOf } from '../../model/tree.js';
import { equal } from '../../model/values/compare.js';
import { mapNode } from '../../model/values/make.js';
import { toAction } from '../../operands/action.js';
import { N } from '../../operands/factories.js';
import { type TableConfig, versionName } from '../definition/config.js';
import { captureKey, refuseKeyChange } from '../definition/keys.js';
import { convert } from '../mapping/converters.js';
import { present, WHOLE } from '../mapping/decode.js';
import { checkOptions } from '../options/check.js';
import { draftByKey, draftUpdate, refuseExpectedVersion } from '../writes/draft.js';
import { prepare } from '../writes/prepare.js';
import { readCurrent } from '../writes/validate.js';
import { executeWithParents } from '../writes/work-out.js';
import type { WriteOptions } from './plain-writes.js';

export async function patch(
  config: TableConfig,
  key: unknown,
  changes: unknown,
  options: WriteOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkOptions('patch', options, ['condition', 'expectedVersion', 'signal'], extra);
  const converted = config.conversions.map(({ at }) => at);
  const plan = planPatch(convert(config.conversions, 'encode', changes), converted);
  const actions = actionsOf(plan, captureKey(config, key));
  if (!actions.length) return readUnchanged(config, key, options);
  const draft = draftUpdate(config, key, actions.map(toAction), options);
  const prepared = await prepare({ ...draft, expects: 'existing' });
  return executeWithParents(prepared, { returnValues: 'ALL_NEW', signal: options.signal }, plan);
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
function keepMap(at: Segments): ActionNode {
  const path = fromSegments(at);
  return setAction(path, fallbackNode(path, mapNode()));
}

/** A patch with nothing in it writes nothing, but its guards must hold all the same. */
async function readUnchanged(config: TableConfig, key: unknown, options: WriteOptions): Promise<unknown> {
  const { write } = draftByKey(config, 'update', key, options);
  const lock =
    write.expectedVersion === undefined
      ? write.lock
      : N([versionName(config) ?? refuseExpectedVersion()]).eq(write.expectedVersion);
  return present(config, await readCurrent({ config, write: { ...write, lock } }, options.signal), WHOLE);
}
