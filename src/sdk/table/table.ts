import { fail } from '../../model/fail.js';
import { describe } from '../../model/javascript.js';
import { attributeName } from '../../model/path.js';
import { asRead } from '../../model/values/item.js';
import { PASS_NONE, refuseExtra, refuseExtraButPosition } from '../../operands/extra.js';
import { paths } from '../../operands/paths.js';
import { batchGet } from '../batches/get.js';
import { batchWrite } from '../batches/write.js';
import {
  type Client,
  CONFIG,
  type Description,
  type TableConfig,
  type TableOptions,
} from '../definition/config.js';
import { checkDerivations, withDerivation, withTemplates } from '../definition/declare-derived.js';
import { keySchema } from '../definition/key-schema.js';
import type { Extension } from '../extensions/extension.js';
import { NO_EXTENSIONS, withExtensions } from '../extensions/summary.js';
import { keyOfObject } from '../keys/objects.js';
import { keyRecomputingTest } from '../keys/recomputing.js';
import { type Mapping, NO_MAPPING, withCodec, withConverters } from '../mapping/mapping.js';
import { checkStampedAttributes, contextFor } from '../mapping/timestamps.js';
import { searchOf } from '../queries/key-condition/key-values.js';
import type { PagingOptions } from '../queries/paging/plan.js';
import { results } from '../queries/paging/results.js';
import { get } from '../reads/get.js';
import { fromStream } from '../reads/stream.js';
import { checkDefaults, withDefaults } from '../rules/defaults.js';
import { expiryOf } from '../rules/expiry.js';
import { addKind, kindOf } from '../rules/kinds.js';
import { rulesFor } from '../rules/rules.js';
import { checkOptions } from '../support/options.js';
import { EXACT, ROUNDED } from '../support/wire/from-wire.js';
import { transactionActions } from '../transactions/actions.js';
import { modify } from '../writes/calls/modify.js';
import { patch } from '../writes/calls/patch.js';
import { create, deleteItem, put, save, update } from '../writes/calls/plain-writes.js';
import type { Table, UnkeyedTable } from './types/table.js';

/**
 * A table of items of type `T`, reached through your own client. Nothing is sent until you read or write.
 * @example
 * const users = table<User>(client, 'users', { numbers: 'rounded' }).key('org', 'id').use(versioned('version'));
 * const user = await users.patch({ org, id }, { profile: { city: 'Oslo' } });
 */
export function table<T = unknown>(
  client: Client,
  name: string,
  options: TableOptions = {},
  ...extra: []
): UnkeyedTable<T> {
  if (typeof client?.send !== 'function') {
    fail(
      'invalid-value',
      `use ${describe(client)} as a client`,
      'Pass a DynamoDBClient or a document client',
    );
  }
  if (typeof name !== 'string' || !name) {
    fail(
      'invalid-value',
      `use ${describe(name)} as a table's name`,
      'Pass its name or ARN; if that comes from the environment, check that it is set',
    );
  }
  checkOptions('table', options, ['numbers', 'mustExist', 'explain', 'onRequest'], extra);
  const config = {
    client,
    name,
    readNumber: options.numbers === 'rounded' ? ROUNDED : EXACT,
    mustExist: options.mustExist === true,
    explains: options.explain !== false,
    onRequest: options.onRequest,
    indexes: new Map(),
    extensions: NO_EXTENSIONS,
    mapping: NO_MAPPING,
    kinds: [],
    expiry: undefined,
    derived: [],
    hidesDerived: false,
    defaults: new Map(),
  };
  return unkeyed(config) as UnkeyedTable<T>;
}

function unkeyed(config: Omit<Description, 'key'>): Record<keyof UnkeyedTable<unknown>, unknown> {
  return {
    convert(converters: unknown, ...extra: unknown[]) {
      refuseExtra('convert', extra, 'Put all the converters into one object');
      return unkeyed({ ...config, mapping: withConverters(config.mapping, converters) });
    },
    derive: (name: unknown, inputs: unknown, compute: unknown, options = {}, ...extra: unknown[]) =>
      unkeyed(withDerivation(config, name, inputs, compute, options, extra)),
    compose: (templates: unknown, options = {}, ...extra: unknown[]) =>
      unkeyed(withTemplates(config, templates, options, extra)),
    key(partition: unknown, sort: unknown, ...extra: unknown[]) {
      refuseExtra('key', extra, 'A table has a partition key, and at most one sort key');
      return keyed({ ...config, key: keySchema(partition, sort) });
    },
  };
}

type Face = Record<Exclude<keyof Table<unknown, string>, `~${string}`>, unknown>;

function keyed(description: Description): Face & { [CONFIG](): TableConfig } {
  checkDefaults(description);
  checkStampedAttributes(description);
  const config: TableConfig = {
    ...description,
    context: contextFor(description),
    rules: rulesFor(description),
    keyCanBeRecomputed: keyRecomputingTest(description),
  };
  return {
    [CONFIG]: () => config,
    index: (name: unknown, partition: unknown, sort: unknown, options = {}, ...extra: unknown[]) =>
      keyed(withIndex(config, name, partition, sort, options, extra)),
    use: (...extensions: Extension<string>[]) =>
      keyed(checkDerivations({ ...config, extensions: withExtensions(config.extensions, extensions) })),
    codec(codec: Mapping['codec'], ...extra: unknown[]) {
      refuseExtra('codec', extra, 'Pass one object with encode and decode');
      return keyed({ ...config, mapping: withCodec(config.mapping, codec) });
    },
    only: (attribute: unknown, ...values: unknown[]) =>
      keyed({ ...config, kinds: addKind(config.kinds, kindOf(attribute, values)) }),
    derive: (name: unknown, inputs: unknown, compute: unknown, options = {}, ...extra: unknown[]) =>
      keyed(withDerivation(config, name, inputs, compute, options, extra)),
    compose: (templates: unknown, options = {}, ...extra: unknown[]) =>
      keyed(withTemplates(config, templates, options, extra)),
    expiring: (attribute: unknown, options = {}, ...extra: unknown[]) =>
      keyed({ ...config, expiry: expiryOf(attribute, options, extra) }),
    defaults(values: unknown, ...extra: unknown[]) {
      refuseExtra('defaults', extra, 'Put all the values into one object');
      return keyed({ ...config, defaults: withDefaults(config.defaults, values) });
    },
    hideDerived(...extra: unknown[]) {
      refuseExtra('hideDerived', extra, PASS_NONE);
      return keyed({ ...config, hidesDerived: true });
    },
    paths: paths(),
    keyOf(item: unknown, ...extra: unknown[]) {
      refuseExtraButPosition('keyOf', extra, 'Pass one item');
      return asRead(keyOfObject(config, item));
    },
    get: get.bind(undefined, config),
    put: put.bind(undefined, config),
    create: create.bind(undefined, config),
    update: update.bind(undefined, config),
    patch: patch.bind(undefined, config),
    modify: modify.bind(undefined, config),
    delete: deleteItem.bind(undefined, config),
    save: save.bind(undefined, config),
    query: (keyCondition: unknown, options: PagingOptions = {}, ...extra: unknown[]) =>
      results({
        config,
        operation: 'query',
        search: (schema, range) => searchOf(config, schema, keyCondition, range),
        options,
        extra,
      }),
    scan: (options: PagingOptions = {}, ...extra: unknown[]) =>
      results({ config, operation: 'scan', options, extra }),
    batchGet: batchGet.bind(undefined, config),
    batchWrite: batchWrite.bind(undefined, config),
    fromStream: fromStream.bind(undefined, config),
    tx: transactionActions(config),
  };
}

function withIndex(
  config: TableConfig,
  name: unknown,
  partition: unknown,
  sort: unknown,
  options: { readonly holds?: readonly string[] },
  extra: readonly unknown[],
): TableConfig {
  if (typeof name !== 'string') {
    fail(
      'invalid-value',
      `use ${describe(name)} as an index's name`,
      "Pass its name first, as in index('byEmail', 'email')",
    );
  }
  checkOptions('index', options, ['holds'], extra);
  const holds = options.holds && [...options.holds];
  for (const attribute of holds ?? []) attributeName(attribute);
  return {
    ...config,
    indexes: new Map(config.indexes).set(name, { ...keySchema(partition, sort, name), holds }),
  };
}
