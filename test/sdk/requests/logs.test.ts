// What the usual loggers print of the errors that hold stored data.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { Logger } from '@aws-lambda-powertools/logger';
import { S, XspecError } from 'dynamodb-xspec';
import { isoDate, table, transactWrite, validated, versioned } from 'dynamodb-xspec/sdk';
import pino from 'pino';
import { test } from 'uvu';
import { rejected, times } from '../../support/expect.js';
import { faults, refusal } from '../../support/proxy.js';
import { testThroughProxy } from '../../support/tables.js';

function powertools(error) {
  let line = '';
  const logger = new Logger();
  logger.console = { error: (text) => (line = text) };
  logger.error('failed', error);
  return line;
}

const withPino = (serializer) => (err) => {
  let line = '';
  pino({ serializers: { err: serializer } }, { write: (text) => (line = text) }).error({ err }, 'failed');
  return line;
};

const LOGGERS = {
  Powertools: powertools,
  "pino's err": withPino(pino.stdSerializers.err),
  "pino's errWithCause": withPino(pino.stdSerializers.errWithCause),
  'console.error': (error) => inspect(error, { depth: 9 }),
};

const key = { id: 'secret key' };
const wrong = { condition: S('note').eq('other secret') };
/** As Valibot's, its issues hold the value. */
const quoting = {
  '~standard': {
    validate: ({ note }) => ({ issues: [{ message: `got ${note}`, input: note, path: ['note'] }] }),
  },
};

testThroughProxy('a log has the stack and the code, and no stored value', async (context) => {
  const { items, proxy, tableName } = context;
  const dated = table(proxy.client(), tableName).convert({ note: isoDate }).key('id');
  const after = (script, call) => () => {
    proxy.script(...script);
    return call();
  };
  const denied = () => refusal('AccessDeniedException');
  await items.put({ ...key, note: 'secret', v: 1 });
  const calls = [
    ['condition-failed', () => items.delete(key, wrong)],
    ['version-conflict', () => items.use(versioned('v')).delete(key, { expectedVersion: 2 })],
    ['item-exists', () => items.create(key)],
    ['item-missing', () => items.only('note', 'secret').expiring('v').patch(key, { n: 1 })],
    ['transaction-canceled', () => transactWrite([items.tx.delete(key, wrong)])],
    ['outcome-unknown', after([faults.applyAndReset], () => items.create({ id: 'new', note: 'secret' }))],
    ['outcome-unknown', after([faults.applyAndReset], () => items.patch(key, { other: 'secret' }))],
    ['batch-incomplete', after([faults.inPart(0), denied], () => items.batchWrite({ put: [key] }))],
    [
      'batch-incomplete',
      after([faults.inPart(1), ...times(15, () => faults.inPart(0))], () =>
        items.batchGet([key, { id: 'secret' }]),
      ),
    ],
    ['invalid-item', () => items.use(validated(quoting)).get(key)],
    ['invalid-item', () => items.use(validated(quoting)).patch(key, { n: 1 })],
    ['invalid-item', () => dated.get(key)],
    ['invalid-item', () => dated.update(key, S('other').set('secret'))],
  ];
  for (const [code, call] of calls) {
    const error = await rejected(code, call());
    for (const [name, log] of Object.entries(LOGGERS)) {
      for (const logged of [error, new Error('Could not do it', { cause: error })]) {
        const line = log(logged);
        assert.doesNotMatch(line, /secret/, `${name}: ${line}`);
        assert.match(line, /XspecError: Cannot .*?(\n|\\n) +at /, `${name}: ${line}`);
        // This serializer takes only the message and the stack of a cause.
        if (logged === error || name !== "pino's err") assert.ok(line.includes(code), `${name}: ${line}`);
      }
    }
  }
});

testThroughProxy('what a log leaves out can still be read', async ({ items }) => {
  await items.put({ ...key, note: 'secret' });
  const failed = await rejected('condition-failed', items.delete(key, wrong));
  assert.equal(failed.cause.Item.note.S, 'secret');
  const canceled = await rejected('transaction-canceled', transactWrite([items.tx.delete(key, wrong)]));
  assert.equal(canceled.cause.CancellationReasons[0].Item.note.S, 'secret');
  const invalid = await rejected('invalid-item', items.use(validated(quoting)).get(key));
  assert.equal(JSON.parse(JSON.stringify({ issues: invalid.cause })).issues[0].message, 'got secret');
  assert.doesNotMatch(invalid.message, /writ/);
});

test('the JSON of an error has its code, path and message, and no stack', () => {
  const error = new XspecError('invalid-value', 'Cannot.', { path: ['a'], cause: 'secret' });
  const expected = { name: 'XspecError', code: 'invalid-value', path: ['a'], message: 'Cannot.' };
  assert.deepEqual(JSON.parse(JSON.stringify(error)), expected);
});

test.run();
