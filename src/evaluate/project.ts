import { uncovered } from '../builder/overlap.js';
import type { PathNode, ValueNode } from '../model/nodes.js';
import type { Path } from '../model/path.js';
import { asRead, lazyReader } from '../model/values/item.js';
import { listNode, mapNode } from '../model/values/make.js';
import { valueAt } from '../model/values/parts.js';
import { projectionNodes } from '../operands/arguments.js';
import { refuseExtra } from '../operands/extra.js';
import type { PathOperand } from '../operands/types/expressions.js';
import type { Projected } from '../operands/types/projected.js';
import type { Unmarshalled } from '../operands/types/values.js';
import { listBranches, type PathTree, pathTree } from './path-tree.js';

/**
 * The item that DynamoDB would return for a projection: lists close their gaps, and a list or map
 * in which nothing matched is left out.
 * @example project(['id', 'l[2]'], { id: 1, l: ['a', 'b', 'c'], x: 2 }) // { id: 1, l: ['c'] }
 */
export function project<T extends object | undefined, const P extends Path | PathOperand<never>>(
  paths: readonly P[],
  item: Unmarshalled<T, T>,
  ...extra: []
): T extends object ? Projected<T, P> : undefined {
  refuseExtra('project', extra, 'Pass one array of paths and one item');
  const tree = pathTree(uncovered(projectionNodes(paths)), (path) => path.segments);
  const read = lazyReader(item);
  return (item && asRead(pickEntries(tree, (name) => read([name])) ?? mapNode())) as never;
}

function pick(value: ValueNode | undefined, tree: PathTree<PathNode>): ValueNode | undefined {
  if (!value || tree.leaf) return value;
  const indexed = listBranches(tree);
  if (!indexed) return pickEntries(tree, (name) => valueAt(value, [name]));
  const elements = indexed.flatMap(([index, branch]) => pick(valueAt(value, [index]), branch) ?? []);
  return elements.length ? listNode(elements) : undefined;
}

function pickEntries(
  tree: PathTree<PathNode>,
  entry: (name: string) => ValueNode | undefined,
): ValueNode | undefined {
  const entries = new Map<string, ValueNode>();
  for (const [name, branch] of tree.branches as Map<string, PathTree<PathNode>>) {
    const child = pick(entry(name), branch);
    if (child) entries.set(name, child);
  }
  return entries.size ? mapNode(entries) : undefined;
}
