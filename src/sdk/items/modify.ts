import { fail } from '../../model/fail.js';
import { describe } from '../../model/javascript.js';
import { mapNode } from '../../model/values/make.js';
import type { TableConfig } from '../definition/config.js';
import { staleIn } from '../definition/derived.js';
import type { Item } from '../extensions/extension.js';
import type { EditFunction } from '../mapping/edit.js';
import { checkOptions } from '../options/check.js';
import { nodeToPlain } from '../wire/from-wire.js';
import { changesItem, prepareEdit } from '../writes/edited.js';
import { asCheck, type Prepared } from '../writes/hooks.js';
import { draftByKey, type Guarding } from '../writes/intake.js';
import { withItem } from '../writes/plan.js';
import { write } from '../writes/run.js';

interface ModifyOptions {
  readonly condition?: Guarding['condition'];
  readonly attempts?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

export async function modify(
  config: TableConfig,
  key: unknown,
  change: EditFunction,
  options: ModifyOptions = {},
  ...extra: unknown[]
): Promise<unknown> {
  checkOptions('modify', options, ['condition', 'attempts', 'signal'], extra);
  if (typeof change !== 'function') {
    fail(
      'invalid-operand',
      `use ${describe(change)} as the change in modify()`,
      'Pass a function; for an object of changes, use patch()',
    );
  }
  const draft = draftByKey(config, 'update', key, { condition: options.condition, mustExist: true });

  async function from(stored = mapNode()): Promise<Prepared> {
    const stale = staleIn(config, stored);
    const edit = await config.mapper.applyEdit(change, stored, stale.length > 0);
    if (!(await changesItem(edit, stored)) && !stale.length) return asCheck(draft);
    const read = { ...draft, write: { ...draft.write, original: nodeToPlain(stored, 'exact') as Item } };
    return withItem(await prepareEdit(read, edit, stored), { validates: true, used: 'item', stale }, stored);
  }

  const recipe = { draft, blind: undefined, from, locksWhatItRead: true };
  return write(recipe, { returnValues: 'ALL_NEW', signal: options.signal }, options.attempts);
}
