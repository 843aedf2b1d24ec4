// DynamoDB accepts a retry under a token only if it is the same request. So what went into the first request is kept here.

/** DynamoDB remembers a token for ten minutes from the end of its first request. */
const LIFE_MS = 11 * 60_000;
const MAX_TOKENS = 10_000;
const MAX_BYTES = 16_000_000;

/** What the library remembers of one token. */
export interface TokenMemory {
  /** Whether an error has given the token to the caller, so that its transaction may have been applied. */
  isInDoubt: boolean;
  /** Whether its actions read their items, where a first attempt would assume what they hold. */
  hasRead: boolean;
  /** Times, defaults, items that were read and requests that were planned from them, each under its own subject. */
  readonly values: Map<unknown, unknown>;
  /** The size of the large ones among those values. */
  bytes: number;
  readonly expires: number;
}

/** Shared by all tables, since a retry may well make its table anew. Oldest first. */
const memories = new Map<string, TokenMemory>();
let bytesInAll = 0;

export function forget(token: string): void {
  bytesInAll -= memories.get(token)?.bytes ?? 0;
  memories.delete(token);
}

export function findMemory(token: string): TokenMemory | undefined {
  for (const [oldest, { expires }] of memories) {
    if (expires > Date.now() && memories.size <= MAX_TOKENS && bytesInAll <= MAX_BYTES) break;
    forget(oldest);
  }
  return memories.get(token);
}

/** As `findMemory`, but it starts one if there is none. */
export function memoryOf(token: string): TokenMemory {
  const memory = findMemory(token) ?? {
    isInDoubt: false,
    hasRead: false,
    values: new Map(),
    bytes: 0,
    expires: Date.now() + LIFE_MS,
  };
  memories.set(token, memory);
  return memory;
}

export const recall = (token: string, subject: unknown): unknown => findMemory(token)?.values.get(subject);

/** `bytes` is the size of a value that may be large. */
export function keep<Value>(token: string, subject: unknown, value: Value, bytes = 0): Value {
  const memory = memoryOf(token);
  memory.values.set(subject, value);
  memory.bytes += bytes;
  bytesInAll += bytes;
  return value;
}

/** The result of `make` from the first call with this token and subject. */
export const remembered = <Value>(token: string, subject: unknown, make: () => Value): Value =>
  (recall(token, subject) as Value | undefined) ?? keep(token, subject, make());
