// The one way out of a table for every item.

import { ExpressionSpecBuilder } from '../builder/builder.js';
import type { GetItemExpressionSpec } from '../builder/specs.js';
import { projectionNodes } from '../evaluate/project.js';
import type { Segments } from '../model/segments.js';
import type { TableConfig } from './config.js';
import type { Read } from './extension.js';
import { pick } from './keys.js';
import { fromWire, type WireItem } from './wire.js';

export interface Reading {
  /** The caller's projection, plus the attributes that the table needs. Empty for the whole item. */
  readonly paths: readonly Segments[];
  /** Turns what came back into what the caller asked for. */
  present(item: WireItem, partial?: boolean): Promise<unknown>;
}

/** `needed` are attributes to fetch even where the projection leaves them out. They do not reach the caller. */
export function reading(config: TableConfig, projection: unknown, needed: readonly string[] = []): Reading {
  if (projection === undefined) {
    return {
      paths: [],
      present: (item, partial = false) => present(config, item, { partial, written: false }, true),
    };
  }
  const paths = projectionNodes(projection).map(({ segments }) => segments);
  // A key attribute is a scalar, so a path inside one finds nothing.
  const asked = paths
    .filter((path) => path.length === 1 || !needed.includes(path[0] as string))
    .map((path) => path[0] as string);
  return {
    paths: [...paths, ...needed.map((name) => [name])],
    present: (item) =>
      present(config, needed.length ? pick(item, asked) : item, { partial: true, written: false }, false),
  };
}

export function getSpec({ paths }: Reading): GetItemExpressionSpec {
  return new ExpressionSpecBuilder().addProjections(...paths).buildForGetItem();
}

/** A codec needs the whole item, so a projected one is not decoded. */
export async function present(
  config: TableConfig,
  stored: WireItem,
  read: Omit<Read, 'table'>,
  decode: boolean,
): Promise<unknown> {
  let item = fromWire(stored);
  for (const extension of [...config.extensions].reverse()) {
    item = (await extension.afterRead?.(item, { table: config.name, ...read })) ?? item;
  }
  return decode && config.codec ? config.codec.decode(item) : item;
}
