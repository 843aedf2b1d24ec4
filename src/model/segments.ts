export type Segment = string | number;
export type Segments = readonly Segment[];

/** Reads as the text form does. A name that the text form cannot hold is quoted: `prefs["a.b"]`. */
export const pathText = (segments: Segments): string =>
  segments
    .map((segment, i) =>
      typeof segment === 'string'
        ? /^[^.[]+$/.test(segment)
          ? (i ? '.' : '') + segment
          : `[${JSON.stringify(segment)}]`
        : `[${String(segment)}]`,
    )
    .join('');

/** Whether `path` is `prefix`, or lies inside it. */
export const startsWith = (path: Segments, prefix: Segments): boolean =>
  prefix.every((segment, i) => segment === path[i]);
