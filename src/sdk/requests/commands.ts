// Makes the SDK's commands. A write's command has a middleware that sees each attempt of the SDK's own retries.
import {
  BatchGetItemCommand,
  BatchWriteItemCommand,
  DeleteItemCommand,
  GetItemCommand,
  PutItemCommand,
  QueryCommand,
  ScanCommand,
  TransactGetItemsCommand,
  TransactWriteItemsCommand,
  UpdateItemCommand,
} from '@aws-sdk/client-dynamodb';
import type { Operation } from '../definition/config.js';
import type { Attempts } from './attempts.js';
import type { Request } from './request.js';

const ATTEMPTS: unique symbol = /* @__PURE__ */ Symbol('attempts');

/** `args` is the command itself, unless a wrapper has put something else in its place. */
type Handler = (args: Command) => Promise<unknown>;

type Settings = [stack: unknown, config: { readonly cacheMiddleware?: boolean }, options: unknown];

interface Command {
  [ATTEMPTS]?: Attempts;
  readonly middlewareStack: { add(middleware: (next: Handler) => Handler, options: object): void };
  resolveMiddleware(...settings: Settings): Handler;
}

type CommandClass = new (input: object) => Command;

/** A chain of middleware, and the write that is passing through it. */
interface Chain {
  attempts?: Attempts | undefined;
  handle?: Handler;
}

// `override` keeps a command that a wrapper sends again from getting each middleware twice.
/** Inside the retry loop, and outside the parsing of errors. */
const AROUND_ATTEMPT = { name: 'xspecAttempt', step: 'finalizeRequest', priority: 'low', override: true };
/** Just outside the retry loop, and inside tracers. */
const AROUND_RETRIES = { name: 'xspecRetries', step: 'build', priority: 'low', override: true };

/**
 * Each middleware adds about 3% to a call. The second only unmasks errors, so it is left out if no retry is ever
 * stopped.
 */
function watch(command: Command, chain: Chain, mayWithhold: boolean): void {
  const { middlewareStack } = command;
  middlewareStack.add(
    (next) => (args) => chain.attempts?.make(() => next(args)) ?? next(args),
    AROUND_ATTEMPT,
  );
  if (!mayWithhold) return;
  middlewareStack.add(
    (next) => (args) => next(args).catch((error) => Promise.reject(chain.attempts?.unmasked(error) ?? error)),
    AROUND_RETRIES,
  );
}

/**
 * Makes a subclass whose attempts can be watched. Under `cacheMiddleware`, the SDK builds one middleware chain for
 * each class and shares it between calls, and any middleware may drop what we add to its arguments. So this class
 * keeps a pool of chains, and lends one to each command while it runs.
 */
function watched(Base: CommandClass): CommandClass {
  class Watched extends Base {
    override resolveMiddleware(...settings: Settings): Handler {
      const [, { cacheMiddleware = false }] = settings;
      const idle: Chain[] = [];
      return async (args) => {
        const command = args[ATTEMPTS] ? args : this;
        const chain = idle.pop() ?? {};
        if (!chain.handle) {
          watch(command, chain, cacheMiddleware || !command[ATTEMPTS]?.repeatable);
          chain.handle = super.resolveMiddleware.apply(command, settings);
        }
        chain.attempts = command[ATTEMPTS];
        if (chain.attempts) chain.attempts.isWatched = true;
        try {
          return await chain.handle(args);
        } finally {
          chain.attempts = undefined;
          idle.push(chain);
        }
      };
    }
  }
  // Mocks and tracers tell commands by their class's name.
  return Object.defineProperty(Watched, 'name', { value: Base.name });
}

/** Each is looked up on first use, since a mock of the SDK may hold only some. */
const CLASSES: Record<Operation, () => unknown> = {
  GetItem: () => GetItemCommand,
  Query: () => QueryCommand,
  Scan: () => ScanCommand,
  BatchGetItem: () => BatchGetItemCommand,
  BatchWriteItem: () => BatchWriteItemCommand,
  TransactGetItems: () => TransactGetItemsCommand,
  PutItem: () => PutItemCommand,
  UpdateItem: () => UpdateItemCommand,
  DeleteItem: () => DeleteItemCommand,
  TransactWriteItems: () => TransactWriteItemsCommand,
};

/** Reads are harmless to repeat, so their attempts are not watched. */
const READS: readonly Operation[] = ['GetItem', 'Query', 'Scan', 'BatchGetItem', 'TransactGetItems'];

const subclasses: Partial<Record<Operation, CommandClass>> = {};

export function commandFor({ operation, stopsRetries }: Request, input: object, attempts: Attempts): object {
  const Base = CLASSES[operation]() as CommandClass;
  // A batch is watched only to stop its retries after an abort. Otherwise a fake client sees the SDK's own class.
  if (READS.includes(operation) || (operation === 'BatchWriteItem' && !stopsRetries)) return new Base(input);
  subclasses[operation] ??= watched(Base);
  const command = new subclasses[operation](input);
  command[ATTEMPTS] = attempts;
  return command;
}
