/** One element for each key, in the order in which the keys first occur. Of those with one key, the last is kept. */
export const distinctBy = <Each>(all: readonly Each[], keyOf: (each: Each) => string): Each[] => [
  ...new Map(all.map((each) => [keyOf(each), each])).values(),
];
