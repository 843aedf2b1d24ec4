// Makes the request of a prepared write, with or without the stored item.

import { type Parent, parentsOf, restate } from '../../changes/parents.js';
import { updateItem } from '../../evaluate/update.js';
import { allOf } from '../../model/grammar/conditions.js';
import type { MapNode } from '../../model/nodes.js';
import type { Segments } from '../../model/segments.js';
import type { Derivation } from '../definition/config.js';
import { checkActions } from '../definition/keys.js';
import { existence } from '../definition/kinds.js';
import { mapToWire } from '../wire/to-wire.js';
import { areAsStored, parentsAsStored, parentsExist, wholeItem } from './assumptions.js';
import { derivedBlindly, derivedFrom } from './derived-actions.js';
import { assuming, type Prepared } from './hooks.js';
import type { KeyedDraft } from './intake.js';
import { inputOf } from './request.js';
import { validateResult } from './validate.js';

/** A call's write, before the stored item is known. */
export interface Recipe {
  /** Its item, and what the caller asked of that. */
  readonly draft: KeyedDraft;
  /** A request that needs no stored item, if there is one. Its guards fail where it would be wrong. */
  readonly blind: Prepared | undefined;
  /** The request for this stored item, which is a check if there is nothing to write. */
  from(stored: MapNode | undefined): Promise<Prepared>;
  /** Whether, where it may not read, it learns the item from the refusal of a request that takes it to be missing. */
  readonly mayProbe?: boolean;
  /** Whether its lock comes from the stored item too, and not from the caller. */
  readonly locksWhatItRead?: boolean;
}

/** What an update asks for beyond its actions. */
export interface Needs {
  /** Whether missing maps are made. In a patch, they also replace other values. */
  readonly parents?: 'create' | 'replace' | undefined;
  /** Maps that must be there, though no action writes inside them. */
  readonly emptyMaps?: readonly Segments[] | undefined;
  /** Whether a missing item is made even by actions that only remove. */
  readonly upserts?: boolean | undefined;
  /** Whether `validated` checks the item that it would leave. */
  readonly validates?: boolean | undefined;
  /** The derived attributes that it mends. */
  readonly stale?: readonly Derivation[] | undefined;
  /** What its actions were worked out from: these paths, or the whole item. */
  readonly used?: readonly Segments[] | 'item' | undefined;
}

const parentsFor = ({ actions }: Prepared, { parents, emptyMaps = [] }: Needs): Parent[] =>
  parents ? parentsOf(actions, emptyMaps) : [];

/** The live service makes no item for these. */
export const onlyRemoves = ({ actions }: Prepared): boolean => actions.every(({ kind }) => kind === 'REMOVE');

function withoutItem(prepared: Prepared, needs: Needs): Prepared | undefined {
  const { config, write } = prepared;
  if (write.operation !== 'update') return prepared;
  const parents = parentsFor(prepared, needs);
  const derived = derivedBlindly(prepared);
  const hopeful = { ...prepared, actions: [...prepared.actions, ...(derived?.actions ?? [])] };
  const existing = needs.upserts && onlyRemoves(hopeful) ? existence(config, 'attribute_exists') : undefined;
  const blind = assuming(hopeful, allOf([parentsExist(parents), existing, derived?.guard]));
  // Parents are often missing, and a transaction that fails for that is charged for all its actions.
  const reads =
    !derived ||
    (needs.validates && config.extensions.validates) ||
    (write.token !== undefined && parents.length > 0);
  if (!reads) return blind;
  // What can never be sent is refused before anything is read.
  inputOf(blind);
  return undefined;
}

export async function withItem(
  prepared: Prepared,
  needs: Needs,
  item: MapNode | undefined,
): Promise<Prepared> {
  const { config, key, expects } = prepared;
  const stored = item ?? key;
  const restated = restate(
    prepared.actions,
    parentsFor(prepared, needs),
    stored,
    needs.parents === 'replace',
  );
  const derived = derivedFrom({ ...prepared, actions: restated.actions }, item, needs.stale ?? []);
  const actions = [...restated.actions, ...derived.actions];
  const validates = needs.validates && config.extensions.validates;
  const { used = [] } = needs;
  const guarded = [
    ...restated.read,
    ...derived.used,
    ...(used === 'item' ? [] : used),
    ...(used === 'item' || validates ? wholeItem(config, stored, restated.actions) : []),
  ];
  const dependsOnItem = needs.upserts || guarded.length > 0 || derived.actions.length > 0;
  const assumption = allOf([
    dependsOnItem && !expects
      ? existence(config, item ? 'attribute_exists' : 'attribute_not_exists')
      : undefined,
    parentsAsStored(restated, stored),
    areAsStored(config, stored, guarded),
  ]);
  const next = assuming({ ...prepared, actions }, assumption);
  if (validates) await validateResult(next, stored);
  return !item && needs.upserts && onlyRemoves(next) ? asPut(next) : next;
}

/** An update of a missing item, as the put of the item that it would make. */
export function asPut(prepared: Prepared): Prepared {
  const { config, key, actions } = prepared;
  checkActions(config, actions);
  const item = mapToWire(updateItem(actions, key));
  return assuming({ ...prepared, item }, existence(config, 'attribute_not_exists'));
}

/** For a write whose actions are known from the start. */
export const recipeFor = (prepared: Prepared, needs: Needs = {}): Recipe => ({
  draft: prepared,
  blind: withoutItem(prepared, needs),
  from: (stored) => withItem(prepared, needs, stored),
});
