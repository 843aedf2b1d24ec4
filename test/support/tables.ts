import { DynamoDBDocumentClient } from '@aws-sdk/lib-dynamodb';
import { table } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { createTable, newClient } from './dynamo.js';
import { eagerRetries, startProxy } from './proxy.js';

/**
 * A client that records its requests. `state.intercept(input, next, command)` may stand in for one,
 * to inject a fault that DynamoDB Local cannot produce.
 */
function watchedClient(wrap) {
  const client = newClient();
  const state = { sent: [], running: 0, mostRunning: 0, intercept: undefined };
  client.middlewareStack.add(
    (next, { commandName }) =>
      async (args) => {
        state.sent.push({ command: commandName.replace('Command', ''), ...args.input });
        state.mostRunning = Math.max(state.mostRunning, ++state.running);
        const forward = async (input) => (await next({ ...args, input })).output;
        try {
          return {
            output: await (state.intercept?.(args.input, forward, commandName) ?? forward(args.input)),
            response: {},
          };
        } finally {
          state.running--;
        }
      },
    { step: 'initialize' },
  );
  return { client: wrap(client), state };
}

const KINDS = {
  'low-level client': (client) => client,
  // Its options would change what is stored, if they were applied.
  'document client': (client) =>
    DynamoDBDocumentClient.from(client, { marshallOptions: { convertEmptyValues: true } }),
};

/** A fresh client of one kind, and `open(keys, indexes)`, which creates a table and describes it. */
export function fixture(kind) {
  const { client, state } = watchedClient(KINDS[kind]);
  const names = (keys = []) => keys.map((key) => key.split(':')[0]);
  async function open(keys = ['org', 'id'], indexes = {}) {
    const name = await createTable(keys, indexes);
    state.name = name;
    return Object.entries(indexes).reduce(
      (described, [index, { partition, sort }]) => described.index(index, names(partition), names(sort)),
      table(client, name).key(...names(keys)),
    );
  }
  return { client, state, open };
}

export function testWithBothClients(name, run) {
  for (const kind of Object.keys(KINDS)) test(`${name} (${kind})`, () => run(fixture(kind)));
}

export const named = (name) => Object.assign(new Error(name), { name });

/**
 * A test of a table with the key `id`. `items` reaches it through a proxy, and `direct` without one.
 * `open(config, options)` gives it again, with other settings for the client and the table.
 */
export function testThroughProxy(name, run, keys = ['id']) {
  test(name, async () => {
    const [proxy, tableName] = [await startProxy(), await createTable(keys)];
    const names = keys.map((key) => key.split(':')[0]);
    const open = (config = { retryStrategy: eagerRetries(3) }, options = {}) =>
      table(proxy.client(config), tableName, options).key(...names);
    try {
      await run({
        proxy,
        open,
        tableName,
        items: open(),
        direct: table(newClient(), tableName).key(...names),
      });
    } finally {
      await proxy.close();
    }
  });
}
