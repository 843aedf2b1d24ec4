// Makes the request of a prepared write, with or without the stored item.

import { type Parent, parentsOf, restate } from '../../changes/parents.js';
import { allOf } from '../../model/grammar/conditions.js';
import type { MapNode } from '../../model/nodes.js';
import type { Segments } from '../../model/segments.js';
import { wireToNode } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';
import { areAsStored, parentsAsStored, parentsExist, wholeItem } from './assumptions.js';
import type { Draft } from './draft.js';
import { assuming, inputOf, type Prepared } from './prepare.js';
import { isValidated, validateResult } from './validate.js';

/** A call's write, before the stored item is known. */
export interface Recipe {
  /** Its item, and what the caller asked of that. */
  readonly draft: Draft;
  /** A request that needs no stored item, if there is one. Its guards fail where it would be wrong. */
  readonly blind: Prepared | undefined;
  /** The request for this stored item, or none if there is nothing to write. */
  from(stored: WireItem | undefined): Promise<Prepared | undefined>;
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
  /** Whether `validated` checks the item that it would leave. */
  readonly validates?: boolean | undefined;
  /** What its actions were worked out from: these paths, or the whole item. */
  readonly used?: readonly Segments[] | 'item' | undefined;
}

const parentsFor = ({ actions }: Prepared, { parents, emptyMaps = [] }: Needs): Parent[] =>
  parents ? parentsOf(actions, emptyMaps) : [];

function withoutItem(prepared: Prepared, needs: Needs): Prepared | undefined {
  const blind = needs.parents ? assuming(prepared, parentsExist(parentsFor(prepared, needs))) : prepared;
  if (!(needs.validates && isValidated(prepared.config))) return blind;
  // What can never be sent is refused before anything is read.
  inputOf(blind);
  return undefined;
}

export async function withItem(
  prepared: Prepared,
  needs: Needs,
  item: MapNode | undefined,
): Promise<Prepared> {
  const { config, key } = prepared;
  const stored = item ?? key;
  const restated = restate(
    prepared.actions,
    parentsFor(prepared, needs),
    stored,
    needs.parents === 'replace',
  );
  const { actions } = restated;
  const validates = needs.validates && isValidated(config);
  const { used = [] } = needs;
  const guarded = [
    ...restated.read,
    ...(used === 'item' ? [] : used),
    ...(used === 'item' || validates ? wholeItem(config, stored, actions) : []),
  ];
  const assumption = allOf([parentsAsStored(restated, stored), areAsStored(config, stored, guarded)]);
  const next = assuming({ ...prepared, actions }, assumption);
  if (validates) await validateResult(next, stored);
  return next;
}

/** For a write whose actions are known from the start. */
export const recipeFor = (prepared: Prepared, needs: Needs = {}): Recipe => ({
  draft: prepared,
  blind: withoutItem(prepared, needs),
  from: (stored) => withItem(prepared, needs, stored && wireToNode(stored)),
});
