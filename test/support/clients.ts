// The ways in which applications set their client up, each of which hides or repeats attempts in its own way.
import { FetchHttpHandler } from '@smithy/fetch-http-handler';
import { eagerRetries } from './proxy.js';

/** A middleware that builds its own arguments. */
export function droppingArguments(client) {
  client.middlewareStack.add(
    (next) =>
      ({ input }) =>
        next({ input: { ...input } }),
    { step: 'initialize' },
  );
  return client;
}

/** Sends the same command again after any error but a refusal. */
export const resending = (client) => ({
  config: client.config,
  send: (command, options) =>
    client
      .send(command, options)
      .catch((error) =>
        /Condition|Canceled/.test(error.name) ? Promise.reject(error) : client.send(command, options),
      ),
});

const retryStrategy = eagerRetries(3);

export const CLIENTS = {
  default: (proxy) => proxy.client(),
  'maxAttempts: 1': (proxy) => proxy.client({ maxAttempts: 1 }),
  'the fetch handler': (proxy) => proxy.client({ retryStrategy, requestHandler: new FetchHttpHandler() }),
  cacheMiddleware: (proxy) => droppingArguments(proxy.client({ retryStrategy, cacheMiddleware: true })),
  'a wrapper that resends': (proxy) => resending(proxy.client({ maxAttempts: 1 })),
};
