// DynamoDB accepts a retry under a token only if it is the same request. So the times, defaults and items that went
// into the first request are kept here.
/** DynamoDB remembers a token for ten minutes from the end of its first request. */
const LIFE_MS = 11 * 60_000;
const MAX_TOKENS = 10_000;
const MAX_BYTES = 16_000_000;

interface Memory {
  readonly values: Map<unknown, unknown>;
  readonly expires: number;
  bytes: number;
}

/** Shared by all tables, since a retry may well make its table anew. Oldest first. */
const memories = new Map<string, Memory>();
let bytesInAll = 0;

export function forget(token: string): void {
  bytesInAll -= memories.get(token)?.bytes ?? 0;
  memories.delete(token);
}

function memoryOf(token: string): Memory | undefined {
  for (const [oldest, { expires }] of memories) {
    if (expires > Date.now() && memories.size <= MAX_TOKENS && bytesInAll <= MAX_BYTES) break;
    forget(oldest);
  }
  return memories.get(token);
}

export const recall = (token: string, subject: unknown): unknown => memoryOf(token)?.values.get(subject);

/** `bytes` is the size of a value that may be large. */
export function keep<Value>(token: string, subject: unknown, value: Value, bytes = 0): Value {
  const memory = memoryOf(token) ?? { values: new Map(), expires: Date.now() + LIFE_MS, bytes: 0 };
  memories.set(token, memory);
  memory.values.set(subject, value);
  memory.bytes += bytes;
  bytesInAll += bytes;
  return value;
}

/** The result of `make` from the first call with this token and subject. */
export const remembered = <Value>(token: string, subject: unknown, make: () => Value): Value =>
  (recall(token, subject) as Value | undefined) ?? keep(token, subject, make());
