// Decides which parts of a read's filter and projection are sent to DynamoDB, and which are applied in memory.

import { project } from '../../../evaluate/project.js';
import { XspecError } from '../../../model/error.js';
import { named, sentence } from '../../../model/fail.js';
import { allOf, existenceNode } from '../../../model/grammar/conditions.js';
import type { ConditionNode, PathNode } from '../../../model/nodes.js';
import { fromSegments } from '../../../model/path.js';
import type { ItemPath, Segments } from '../../../model/segments.js';
import { pathsIn } from '../../../model/tree.js';
import type { KeySchema, TableConfig } from '../../definition/config.js';
import { type DecodeOptions, WHOLE_ITEM } from '../../mapping/decode.js';
import { projectedPaths, type Selection, select } from '../../reads/selection.js';
import { presenceConditions, presenceNames } from '../../rules/presence.js';
import type { Item } from '../../support/item.js';
import type { KeySearch } from '../key-condition/key-values.js';
import type { Scope } from './cursor.js';
import { canBeLocal } from './schema.js';

export interface ReadRequest {
  readonly keyCondition: ConditionNode | undefined;
  readonly keyTest: KeySearch['test'];
  readonly filter: ConditionNode | undefined;
  readonly projection: unknown;
  readonly whole: boolean;
  readonly countOnly: boolean;
}

export interface Filtering {
  /** The filter and the projection that are sent. */
  readonly filter: ConditionNode | undefined;
  readonly projections: readonly PathNode[];
  /** Whether each item of the index is looked up in the table. */
  readonly looksUp: boolean;
  /** What a look-up fetches. */
  readonly fetched: Selection;
  /** Whether the results are the table's items, and not the index's. */
  readonly givesWhole: boolean;
  /** What DynamoDB cannot test for this read, and is tested in memory. */
  readonly ownFilter: ConditionNode | undefined;
  /** Tells which keys are wanted, if the key condition also matches others. */
  readonly keyTest: KeySearch['test'];
  /** A projected path that the index lacks. DynamoDB refuses that, unless the index is local. */
  readonly notProjected: Segments | undefined;
  readonly decoding: DecodeOptions;
}

export function filteringOf(
  config: TableConfig,
  schema: KeySchema,
  scope: Scope,
  wanted: ReadRequest,
): Filtering {
  const held = schema.holds && [...scope.keyNames, ...schema.holds];
  const isHeld = (at: ItemPath): boolean => !held || held.includes(at[0]);
  const givesWhole = wanted.whole && schema.index !== undefined;
  const looksUp = givesWhole || !presenceNames(config).every((name) => isHeld([name]));
  const asked = projectedPaths(config, wanted.projection);
  const lacking = (paths: readonly ItemPath[] = []): Segments | undefined =>
    givesWhole ? undefined : paths.find((at) => !isHeld(at));
  const [notProjected, notProjectedInFilter] = [
    lacking(asked),
    lacking(wanted.filter && pathsIn(wanted.filter)),
  ];
  // A local index fetches missing attributes from the table. Only DynamoDB knows whether this index is local, so the
  // request is sent.
  const refused =
    notProjected && canBeLocal(config, schema) ? undefined : (notProjected ?? notProjectedInFilter);
  if (refused) throw notProjectedError(schema.index, refused);

  const isKey = (at: ItemPath): boolean => scope.operation === 'query' && schema.names.includes(at[0]);
  // With `whole` and no `holds`, the index may lack any attribute, so no condition is sent.
  const isKnown = (at: ItemPath): boolean => !looksUp || (held !== undefined && isHeld(at));
  const canSend = (condition: ConditionNode): boolean =>
    pathsIn(condition).every((at) => isKnown(at) && !isKey(at));
  const conditions = [...(wanted.filter ? [wanted.filter] : []), ...presenceConditions(config)];
  // An index may lag behind the table, so an item that is looked up is tested again.
  const ownFilter = allOf([
    ...conditions.filter((condition) => looksUp || !canSend(condition)),
    ...(looksUp ? isInIndex(schema, wanted.keyCondition) : []),
  ]);
  const tested = [...config.key.names, ...(ownFilter ? pathsIn(ownFilter) : []).map(([name]) => name)];
  // Whole attributes are fetched, since a projection would shift the list elements that the filter tests.
  const needed = givesWhole && !wanted.countOnly ? asked?.map((at) => at.slice(0, 1)) : [];
  const fetched = select(needed, tested);
  const common = {
    filter: allOf(conditions.filter(canSend)),
    looksUp,
    fetched,
    givesWhole,
    ownFilter,
    keyTest: wanted.keyTest,
    notProjected,
  };

  if (givesWhole || wanted.countOnly) {
    const narrow = asked && ((item: Item): Item => project(asked, item));
    // Without a look-up, the table's own tests need their attributes from this read.
    const read = looksUp ? scope.keyNames : [...scope.keyNames, ...presenceNames(config)];
    const projections = read.map((name) => fromSegments([name]));
    return {
      projections,
      decoding: narrow ? { partial: true, written: false, narrow } : WHOLE_ITEM,
      ...common,
    };
  }
  // The keys are always read, since a cursor needs those of the last item.
  const { paths, decoding } = select(asked, scope.keyNames);
  const seemsPartial = (item: object): boolean =>
    schema.index !== undefined && Object.keys(item).length === scope.keyNames.length;
  const partial = decoding.partial || held !== undefined;
  return {
    projections: paths,
    decoding: { partial, written: false, narrow: decoding.narrow, seemsPartial },
    ...common,
  };
}

const isInIndex = (
  { names }: KeySchema,
  keyCondition: ConditionNode | undefined,
): (ConditionNode | undefined)[] => [
  keyCondition,
  ...names.map((name) => existenceNode('attribute_exists', fromSegments([name]))),
];

export function notProjectedError(index: string | undefined, path: Segments, cause?: unknown): XspecError {
  const message = sentence(
    `read ${named(path)} from the index ${index}, which does not hold it`,
    'Pass whole: true, to read the items from the table',
  );
  return new XspecError('unused-part', message, { path: [...path], cause });
}
