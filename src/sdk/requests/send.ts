// The one function through which every request leaves.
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
import { fail } from '../../model/fail.js';
import { isObject } from '../../model/javascript.js';
import type { Operation } from '../definition/config.js';
import type { WireItem } from '../wire/to-wire.js';
import { ATTEMPTS, Attempts, type CommandClass, watched } from './attempts.js';
import { isOutcomeUnknown, outcomeUnknown } from './doubt.js';
import { isConflict, isInProgress } from './faults.js';
import { type Ending, report } from './report.js';
import { type Reply, type Request, undoneIn, unitsOf } from './request.js';
import { backOff } from './waiting.js';

const MAX_CONFLICT_RETRIES = 4;
const IN_PROGRESS_WAIT_MS = 10_000;
/** For the read that tells what a write in doubt has left. */
const READ_BACK_MS = 2000;

const plain = (command: unknown): CommandClass => command as CommandClass;

/** Reads and batches are harmless to repeat, so only the other commands have their attempts watched. */
const makeCommands = (): Record<Operation, CommandClass> => ({
  GetItem: plain(GetItemCommand),
  Query: plain(QueryCommand),
  Scan: plain(ScanCommand),
  BatchGetItem: plain(BatchGetItemCommand),
  BatchWriteItem: plain(BatchWriteItemCommand),
  TransactGetItems: plain(TransactGetItemsCommand),
  PutItem: watched(plain(PutItemCommand)),
  UpdateItem: watched(plain(UpdateItemCommand)),
  DeleteItem: watched(plain(DeleteItemCommand)),
  TransactWriteItems: watched(plain(TransactWriteItemsCommand)),
});

/** Made on first use, so that a bundle without tables holds no command. */
let commands: Record<Operation, CommandClass> | undefined;

/** Keeps the rate, retries conflicts, reports to `onRequest`, and tells the truth about a write in doubt. */
export async function send(request: Request): Promise<Reply> {
  const settle = request.pace && (await request.pace.turn(request.items ?? 1));
  const attempts = new Attempts(!request.once);
  const started = performance.now();
  const ending = await sendPastConflicts(request, attempts);
  report(request, ending, performance.now() - started);
  if ('reply' in ending) {
    const { reply } = ending;
    settle?.(unitsOf(reply), reply.ScannedCount ?? (request.items ?? 1) - undoneIn(reply).length);
    return reply;
  }
  settle?.(0, 0);
  if (!isOutcomeUnknown(request, attempts, ending.error)) throw ending.error;
  const stored = attempts.withheld ? await readBack(request) : (ending.error as Reply | undefined)?.Item;
  throw outcomeUnknown(request, ending.error, stored);
}

/** The SDK says how often it tried, on its output and on its error. */
const attemptsIn = (outcome: unknown): number =>
  (outcome as { $metadata?: { attempts?: number } } | undefined)?.$metadata?.attempts ?? 1;

async function sendPastConflicts(request: Request, attempts: Attempts): Promise<Ending> {
  let sent = 0;
  let conflicts = 0;
  let giveUpAt: number | undefined;
  for (let failures = 0; ; failures++) {
    try {
      const reply = await sendCommand(request, attempts);
      return { reply, attempts: sent + attemptsIn(reply) };
    } catch (error) {
      sent += attemptsIn(error);
      attempts.endedIn(error, attemptsIn(error));
      if (attempts.withheld) return { error: attempts.lastError, attempts: sent - 1 };
      if (isInProgress(error)) {
        giveUpAt ??= performance.now() + IN_PROGRESS_WAIT_MS;
        if (performance.now() >= giveUpAt) return { error, attempts: sent };
      } else if (isConflict(error) && conflicts < MAX_CONFLICT_RETRIES) conflicts++;
      else return { error, attempts: sent };
    }
    await backOff(failures + 1, request.signal);
  }
}

async function sendCommand(request: Request, attempts: Attempts): Promise<Reply> {
  const { operation, input, tables, signal } = request;
  const metered = request.metered || request.pace || tables.some(({ onRequest }) => onRequest);
  commands ??= makeCommands();
  const command = new commands[operation](metered ? { ...input, ReturnConsumedCapacity: 'TOTAL' } : input);
  command[ATTEMPTS] = attempts;
  const options = signal ? { abortSignal: signal } : undefined;
  const reply = await tables[0].client.send(command as never, options as never);
  if (!isObject(reply)) {
    fail(
      'invalid-value',
      `read the reply to ${operation}: the client answered nothing`,
      `If it is a mock, make it answer the low-level ${operation}Command of @aws-sdk/client-dynamodb, which is what tables send`,
    );
  }
  return reply;
}

/** Had a guarded write been sent again, its refusal would have shown the item. This stands in for that. */
async function readBack({ input, tables }: Request): Promise<WireItem | undefined> {
  if (input.ConditionExpression === undefined) return undefined;
  const get = { TableName: input.TableName, Key: input.Key, ConsistentRead: true };
  const reading = send({
    operation: 'GetItem',
    input: get,
    tables,
    signal: AbortSignal.timeout(READ_BACK_MS),
  });
  return reading.then(
    ({ Item }) => Item,
    () => undefined,
  );
}
