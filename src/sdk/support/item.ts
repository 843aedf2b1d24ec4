/** An item as it is stored. */
export type Item = Record<string, unknown>;
