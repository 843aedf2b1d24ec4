import type { Extension, Item } from './extension.js';

/** A `DynamoDBClient`, or a document client. Only low-level commands are sent, which both pass on as they are. */
export interface Client {
  readonly config: object;
  send(command: never, options?: never): unknown;
}

/** The key attributes of a table or an index. */
export interface KeySchema {
  readonly partition: readonly string[];
  readonly sort: readonly string[];
}

/** Maps the application's object to the stored item, and back. */
export interface Codec<App, Stored, Encoded = Stored> {
  encode(object: App): Encoded;
  decode(item: Stored): App;
}

/** All that a table knows. */
export interface TableConfig {
  readonly client: Client;
  readonly name: string;
  readonly key: KeySchema;
  readonly indexes: ReadonlyMap<string, KeySchema>;
  readonly extensions: readonly Extension<string>[];
  readonly codec: Codec<unknown, Item> | undefined;
}

export const namesOf = ({ partition, sort }: KeySchema): string[] => [...partition, ...sort];

export function send<Output>(
  client: Client,
  command: object,
  abortSignal: AbortSignal | undefined,
): Promise<Output> {
  return client.send(command as never, (abortSignal && { abortSignal }) as never) as Promise<Output>;
}
