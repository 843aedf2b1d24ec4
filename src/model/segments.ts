export type Segment = string | number;
export type Segments = readonly Segment[];
/** The segments of a checked path, which starts with the name of a top-level attribute. */
export type ItemPath = readonly [string, ...Segment[]];

function segmentText(segment: Segment, position: number): string {
  if (typeof segment !== 'string') return `[${String(segment)}]`;
  if (!/^[^.[]+$/.test(segment)) return `[${JSON.stringify(segment)}]`;
  return position === 0 ? segment : `.${segment}`;
}

/** Reads as the text form does. A name that the text form cannot hold is quoted: `prefs["a.b"]`. */
export const pathText = (segments: Segments): string => segments.map(segmentText).join('');

/** Whether `path` is `prefix`, or lies inside it. */
export const startsWith = (path: Segments, prefix: Segments): boolean =>
  prefix.every((segment, i) => segment === path[i]);

export const isSamePath = (a: Segments, b: Segments): boolean => a.length === b.length && startsWith(a, b);

/** Whether one path is the other, or lies inside it. */
export const overlaps = (a: Segments, b: Segments): boolean => startsWith(a, b) || startsWith(b, a);
