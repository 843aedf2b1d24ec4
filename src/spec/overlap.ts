import { fail } from '../model/fail.js';
import type { PathNode } from '../model/nodes.js';
import { pathText, type Segment } from '../model/segments.js';

/** A place in the item. Paths are known by their positions, since one node may be in the list twice. */
interface Place {
  /** The first path that ends here. */
  end?: number;
  /** The first path that goes on from here. */
  via?: number;
  inside?: Map<Segment, Place>;
}

/** The paths that no other path covers. An update may have no others; a projection drops them. */
export const disjoint = (paths: readonly PathNode[], verb: 'update' | 'project'): PathNode[] => {
  const root: Place = {};
  const conflict = (first: number, second: PathNode): never =>
    fail(
      'overlapping-paths',
      `${verb} both ${pathText((paths[first] as PathNode).data)}`,
      'Merge them, or split the request',
      second.data,
      'and',
    );
  paths.forEach((path, index) => {
    let place = root;
    for (const segment of path.data) {
      place.inside ??= new Map();
      const next = place.inside.get(segment) ?? {};
      place.inside.set(segment, next);
      place = next;
    }
    place.end ??= index;
  });
  return paths.filter((path, index) => {
    let place = root;
    for (let i = 0; place.end === undefined; i++) {
      const segment = path.data[i] as Segment;
      place.via ??= index;
      // One place cannot be both a list and a map.
      if (typeof segment !== typeof paths[place.via]?.data[i]) conflict(place.via, path);
      place = place.inside?.get(segment) as Place;
    }
    return place.end === index || (verb === 'update' && conflict(place.end, path));
  });
};
