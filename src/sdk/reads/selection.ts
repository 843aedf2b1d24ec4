// What a read asks DynamoDB for: the caller's projection, and the attributes that the table needs itself.

import { type Rendered, render } from '../../builder/render.js';
import { pick } from '../../model/javascript.js';
import type { PathNode } from '../../model/nodes.js';
import { fromSegments } from '../../model/path.js';
import type { ItemPath, Segments } from '../../model/segments.js';
import { projectionNodes } from '../../operands/arguments.js';
import type { TableConfig } from '../definition/config.js';
import { decodablePath } from '../mapping/converters.js';
import { type DecodeOptions, WHOLE_ITEM } from '../mapping/decode.js';
import { presenceNames } from '../rules/presence.js';
import { nodeToWire } from '../support/wire/to-wire.js';

export interface Selection {
  /** Empty for the whole item. */
  readonly paths: readonly PathNode[];
  readonly decoding: DecodeOptions;
}

const EVERYTHING: Selection = { paths: [], decoding: WHOLE_ITEM };

/**
 * The paths of the caller's projection. A path inside a converted value is replaced by the path of that whole value.
 */
export const projectedPaths = (config: TableConfig, projection: unknown): ItemPath[] | undefined =>
  projection === undefined
    ? undefined
    : projectionNodes(projection).map(({ segments }) => decodablePath(config, segments));

/** `needed` are scalar attributes to fetch even where the projection leaves them out. They do not reach the caller. */
export function select(projection: readonly Segments[] | undefined, needed: readonly string[]): Selection {
  if (projection === undefined) return EVERYTHING;
  const paths = projection.map(fromSegments);
  // The projection `ttl.x` finds nothing, so `ttl` must not show up just because the table fetches it for itself.
  const asked = paths
    .filter(({ segments }) => segments.length === 1 || !needed.includes(segments[0]))
    .map(({ segments }) => segments[0]);
  return {
    paths: [...paths, ...needed.map((name) => fromSegments([name]))],
    decoding: {
      partial: true,
      written: false,
      narrow: needed.length ? (item) => pick(item, asked) : undefined,
    },
  };
}

/** A read by key has no filter, so it also fetches the attributes that tell an item's kind and expiry. */
export const selectByKey = (
  config: TableConfig,
  projection: unknown,
  needed: readonly string[] = [],
): Selection => select(projectedPaths(config, projection), [...needed, ...presenceNames(config)]);

export const projectionSpec = ({ paths }: Selection): Rendered<unknown> =>
  paths.length ? render({ projections: paths }, nodeToWire) : {};
