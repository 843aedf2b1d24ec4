import { table } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { fixture } from './tables.js';

/**
 * A test of one DynamoDB table with the key `pk` and `sk`. `raw` shows it as it is stored, `start()` begins another
 * description of it, and `requests(call)` resolves to the names of the requests that a call sends.
 */
export function testOnApp(name, run, indexes = {}) {
  test(name, async () => {
    const { open, client, state } = fixture('low-level client');
    const raw = await open(['pk', 'sk'], indexes);
    const start = (options = {}) => table(client, state.name, options);
    async function requests(call) {
      state.sent.length = 0;
      await call();
      return state.sent.map(({ command }) => command.replace(/Items?$/, '')).join(' ');
    }
    await run({
      raw,
      start,
      state,
      requests,
      all: (...projection) => raw.scan(projection.length ? { projection } : {}).toArray(),
    });
  });
}

/** A kind whose `pk` is derived from `user`, and whose `sk` from `id`. */
export const byUserAndId = (unkeyed, prefix = 'ORDER') =>
  unkeyed
    .derive('pk', ['user'], ({ user }) => `USER#${user}`)
    .derive('sk', ['id'], ({ id }) => `${prefix}#${id}`)
    .key('pk', 'sk');
