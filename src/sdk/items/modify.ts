import { diffMaps } from '../../changes/diff.js';
import { fail } from '../../model/fail.js';
import { replaceAction } from '../../model/grammar/actions.js';
import { describe, isObject } from '../../model/javascript.js';
import type { ActionNode, MapNode } from '../../model/nodes.js';
import { fromSegments } from '../../model/path.js';
import { targetOf } from '../../model/tree.js';
import { asRead, captureItem } from '../../model/values/item.js';
import { mapNode } from '../../model/values/make.js';
import { toAction } from '../../operands/action.js';
import type { TableConfig } from '../definition/config.js';
import type { Item } from '../extensions/extension.js';
import { traitsOf } from '../extensions/traits.js';
import { carryOverMap } from '../mapping/carry-over.js';
import { encode, present, WHOLE } from '../mapping/decode.js';
import { checkOptions } from '../options/check.js';
import { backOff } from '../requests/waiting.js';
import { wireToNode } from '../wire/from-wire.js';
import { mapToWire } from '../wire/to-wire.js';
import { itemUnchanged } from '../writes/assumptions.js';
import { draftByKey, draftUpdate } from '../writes/draft.js';
import { attempt } from '../writes/execute.js';
import { prepare } from '../writes/prepare.js';
import { refusalError } from '../writes/refusals.js';
import { DEFAULT_ATTEMPTS, readCurrent, validateResult } from '../writes/validate.js';

type Change = (object: unknown) => unknown;

interface ModifyOptions {
  readonly attempts?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** Past this many, nested actions may not fit in an expression. */
const MAX_NESTED_ACTIONS = 100;

export async function modify(
  config: TableConfig,
  key: unknown,
  change: Change,
  options: ModifyOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkOptions('modify', options, ['attempts', 'signal'], extra);
  if (typeof change !== 'function') {
    fail(
      'invalid-operand',
      `use ${describe(change)} as the change in modify()`,
      'Pass a function; for an object of changes, use patch()',
    );
  }
  const { attempts = DEFAULT_ATTEMPTS, signal } = options;
  const target = draftByKey(config, 'update', key, {});
  for (let made = 1; ; made++) {
    const item = await readCurrent(target, signal);
    const stored = wireToNode(item);
    const actions = differences(stored, await changedItem(config, stored, change));
    if (!actions.length) return present(config, item, WHOLE);

    const draft = draftUpdate(config, target.write.item, actions.map(toAction), {}, asRead(stored) as Item);
    const prepared = await prepare({ ...draft, expects: 'existing' });
    const guards = { ...prepared.guards, assumption: itemUnchanged(config, stored, actions) };
    await validateResult(prepared, stored);
    const outcome = await attempt({ ...prepared, guards }, { returnValues: 'ALL_NEW', signal, once: true });
    if ('result' in outcome) return outcome.result;
    const { refusal, cause } = outcome;
    const lostTheRace = refusal.guard === 'lock' || refusal.guard === 'assumption';
    if (!lostTheRace) throw refusalError(prepared, refusal, cause);
    if (made === attempts) throw refusalError(prepared, { ...refusal, guard: 'assumption' }, cause);
    await backOff(made - 1, signal);
  }
}

/** What the stored item becomes by the change to the application's object. */
async function changedItem(config: TableConfig, stored: MapNode, change: Change): Promise<MapNode> {
  // A copy of its own, since the change may alter its binaries in place.
  const object = await present(config, mapToWire(stored), WHOLE);
  const seen = captureItem(encode(config, object));
  const returned = await change(object);
  // An arrow function such as `(user) => user.visits++` returns something that is no item.
  const isItem = isObject(object) ? isObject(returned) : returned !== undefined;
  const changed = new Map(captureItem(encode(config, isItem ? returned : object)).entries);
  // As in a put, a new item may leave out what extensions fill in.
  for (const name of config.extensions.flatMap((extension) => traitsOf(extension)?.manages ?? [])) {
    const value = changed.get(name) ?? seen.entries.get(name);
    if (value) changed.set(name, value);
  }
  return carryOverMap(stored, seen, mapNode(changed));
}

function differences(before: MapNode, after: MapNode): ActionNode[] {
  const actions = diffMaps(before, after, []);
  if (actions.length <= MAX_NESTED_ACTIONS) return actions;
  // The write is guarded, so setting whole attributes overwrites nothing of another writer's.
  const names = new Set(actions.map((action) => targetOf(action)[0] as string));
  return [...names].map((name) => replaceAction(fromSegments([name]), after.entries.get(name)));
}
