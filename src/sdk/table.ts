import { fail } from '../model/fail.js';
import { batchGet } from './batch-get.js';
import { batchWrite } from './batch-write.js';
import type { Client, TableConfig } from './config.js';
import type { Extension } from './extension.js';
import { keySchema } from './keys.js';
import { type Options, plan } from './plan.js';
import { results } from './results.js';
import { get, put, remove, save, update } from './single.js';
import { transactionActions } from './transactions.js';
import type { Table, UnkeyedTable } from './types.js';

/**
 * A table of items of type `T`, reached through your own client. Nothing is sent until you read or write.
 * @example
 * const users = table<User>(client, 'users').key('org', 'id').use(versioned('version'));
 * const user = await users.update({ org, id }, N('visits').add(1));
 */
export function table<T = unknown>(client: Client, name: string): UnkeyedTable<T> {
  if (typeof client?.send !== 'function')
    fail('invalid-value', 'use this client', 'Pass a DynamoDBClient or a document client');
  if (typeof name !== 'string' || !name)
    fail('invalid-value', 'use this table name', 'Pass a string that is not empty');
  return {
    key: (partition, sort) =>
      face({
        client,
        name,
        key: keySchema(partition, sort, 1),
        indexes: new Map(),
        extensions: [],
        codec: undefined,
      }) as never,
  };
}

function face(config: TableConfig): Record<keyof Table<unknown, string>, unknown> {
  return {
    index: (name: string, partition: unknown, sort: unknown) =>
      face({ ...config, indexes: new Map(config.indexes).set(name, keySchema(partition, sort)) }),
    use(...extensions: Extension<string>[]) {
      if (!extensions.every((each) => typeof (each?.beforeWrite ?? each?.afterRead) === 'function')) {
        fail(
          'invalid-value',
          'use this extension',
          "Pass an object with beforeWrite or afterRead, such as versioned('version')",
        );
      }
      return face({ ...config, extensions: [...config.extensions, ...extensions] });
    },
    codec(codec: TableConfig['codec']) {
      if (config.codec || typeof codec?.encode !== 'function' || typeof codec.decode !== 'function') {
        fail('invalid-value', 'use this codec', 'Give a table one codec, with encode and decode');
      }
      return face({ ...config, codec });
    },
    get: get.bind(undefined, config),
    put: put.bind(undefined, config),
    update: update.bind(undefined, config),
    delete: remove.bind(undefined, config),
    save: save.bind(undefined, config),
    query: (keyCondition: unknown, options: Options = {}) =>
      results((countOnly) => plan(config, 'query', keyCondition, options, countOnly)),
    scan: (options: Options = {}) =>
      results((countOnly) => plan(config, 'scan', undefined, options, countOnly)),
    batchGet: batchGet.bind(undefined, config),
    batchWrite: batchWrite.bind(undefined, config),
    tx: transactionActions(config),
  };
}
