import type { Segment, Segments } from '../model/segments.js';

/** Paths merged by their common prefixes. Where one ends, there is its leaf. */
export interface PathTree<Leaf> {
  leaf?: Leaf;
  readonly branches: Map<Segment, PathTree<Leaf>>;
}

/** The paths must be disjoint. */
export function pathTree<Leaf>(leaves: readonly Leaf[], pathOf: (leaf: Leaf) => Segments): PathTree<Leaf> {
  const root: PathTree<Leaf> = { branches: new Map() };
  for (const leaf of leaves) {
    let tree = root;
    for (const segment of pathOf(leaf)) {
      const branch = tree.branches.get(segment) ?? { branches: new Map() };
      tree.branches.set(segment, branch);
      tree = branch;
    }
    tree.leaf = leaf;
  }
  return root;
}

/** The branches in index order, if they index a list. */
export function listBranches<Leaf>({ branches }: PathTree<Leaf>): [number, PathTree<Leaf>][] | undefined {
  if (typeof branches.keys().next().value !== 'number') return undefined;
  return ([...branches] as [number, PathTree<Leaf>][]).sort(([a], [b]) => a - b);
}
