// DynamoDB takes a retry under a token only if it is the same request, so what went into the first is kept.
/** DynamoDB remembers a token for ten minutes from the end of its first request. */
const LIFE_MS = 11 * 60_000;
const MAX_ENTRIES = 10_000;

/** Shared by all tables, since a retry may well make its table anew. Oldest first. */
const entries = new Map<string, { readonly value: unknown; readonly expires: number }>();

/** What `make` gave the first time that it was asked for `subject` under this token. Without one, what it gives now. */
export function sameFor<Value>(
  token: string | undefined,
  subject: readonly string[],
  make: () => Value,
): Value {
  if (token === undefined) return make();
  for (const [id, { expires }] of entries) {
    if (expires > Date.now() && entries.size <= MAX_ENTRIES) break;
    entries.delete(id);
  }
  const id = JSON.stringify([token, ...subject]);
  const entry = entries.get(id) ?? { value: make(), expires: Date.now() + LIFE_MS };
  entries.set(id, entry);
  return entry.value as Value;
}
