import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { BatchWriteItemCommand } from '@aws-sdk/client-dynamodb';
import { NumberValue } from '@aws-sdk/lib-dynamodb';
import { table } from 'dynamodb-xspec/sdk';
import fc from 'fast-check';
import { test } from 'uvu';
import { bytes, rejected, times } from '../../support/expect.js';
import { testWithBothClients as both, fixture, named } from '../../support/tables.js';

const rows = (count) => times(count, (id) => ({ id, text: `row ${id}` }));
const ids = (items) => items.map(({ id }) => id).sort((a, b) => a - b);

async function* stream(items) {
  yield* items;
}

/** Stands for a busy table: `leave` picks the requests that come back unprocessed. */
function leaving(leave) {
  return async (input, forward, command) => {
    if (!command.startsWith('Batch')) return forward(input);
    const [[name, request]] = Object.entries(input.RequestItems);
    const all = request.Keys ?? request;
    const left = all.filter((each) => leave(each.PutRequest?.Item ?? each.DeleteRequest?.Key ?? each));
    const shape = (list) => (list.length ? { [name]: request.Keys ? { ...request, Keys: list } : list } : {});
    const rest = all.filter((each) => !left.includes(each));
    const output = rest.length ? await forward({ RequestItems: shape(rest) }) : {};
    return {
      ...output,
      [request.Keys ? 'UnprocessedKeys' : 'UnprocessedItems']: structuredClone(shape(left)),
    };
  };
}

both('10,000 items are written and read back whole under throttling', async ({ open, state }) => {
  const items = await open(['id:N']);
  const dice = fc.sample(fc.noBias(fc.nat(99)), { seed: 1, numRuns: 997 });
  let throws = 0;
  const chance = (percent) => dice[throws++ % dice.length] < percent;
  const busy = leaving(() => chance(30));
  state.intercept = (...args) =>
    chance(10) ? Promise.reject(named('ProvisionedThroughputExceededException')) : busy(...args);
  const all = rows(10_000);
  await items.batchWrite({ put: stream(all) });
  assert.deepEqual(await items.batchGet(stream(all.map(({ id }) => ({ id })))), all);
  assert.ok(state.sent.length > 1500);
  assert.equal(state.mostRunning, 8);
});

both('batchGet answers in the order of its keys, and reads a repeated one once', async ({ open, state }) => {
  const items = await open(['id:N', 'b:B']);
  const [k1, k2, missing] = [1, 2n ** 53n + 1n, 2n ** 53n].map((id) => ({ id, b: bytes(1) }));
  await items.batchWrite({
    put: [
      { ...k1, v: 1 },
      { ...k2, v: 2 },
    ],
  });
  const keys = [k2, missing, { ...k1, id: NumberValue.from('1.0') }, k2];
  assert.deepEqual(await items.batchGet(keys, { projection: ['v'], consistentRead: true }), [
    { v: 2 },
    undefined,
    { v: 1 },
    { v: 2 },
  ]);
  const [{ Keys, ConsistentRead }] = Object.values(state.sent.at(-1).RequestItems);
  assert.deepEqual([Keys.length, ConsistentRead], [3, true]);
  state.sent.length = 0;
  assert.deepEqual([await items.batchGet([]), await items.batchWrite({}), state.sent], [[], undefined, []]);
});

both(
  'the last write of an item wins and deletes come after puts, though an earlier chunk is slow',
  async ({ open, state }) => {
    for (const source of [(items) => items, stream]) {
      const items = await open(['id:N']);
      let requests = 0;
      state.intercept = async (input, forward) => sleep(requests++ ? 0 : 100).then(() => forward(input));
      await items.batchWrite({
        delete: source([{ id: 1 }, { id: 59 }]),
        put: source([...rows(60), { id: 0, text: 'old' }, { id: 0n, text: 'last' }]),
      });
      assert.deepEqual(await items.batchGet([{ id: 0 }, { id: 1 }, { id: 59 }]), [
        { id: 0, text: 'last' },
        undefined,
        undefined,
      ]);
    }
  },
);

test('when retries run out, the error holds exactly what was not done', async () => {
  const { open, state } = fixture('low-level client');
  const items = await open(['id:N']);
  await items.batchWrite({ put: [{ id: 100 }, { id: 101 }] });
  state.intercept = leaving(({ id }) => ['3', '30', '100'].includes(id.N));
  const [write, read] = await Promise.all([
    rejected('batch-incomplete', items.batchWrite({ put: rows(40), delete: [{ id: 100 }, { id: 101 }] })),
    rejected('batch-incomplete', items.batchGet([{ id: 100 }, { id: 200 }])),
  ]);
  assert.deepEqual(write.unprocessed, { put: [rows(40)[3], rows(40)[30]], delete: [{ id: 100 }] });
  assert.deepEqual([read.unprocessed, read.items, state.running], [[{ id: 100 }], [undefined, undefined], 0]);
  state.intercept = undefined;
  await items.batchWrite(write.unprocessed);
  assert.deepEqual(ids(await items.scan().toArray()), ids(rows(40)));
});

for (const [name, source] of [
  ['an array', (items) => items],
  ['a stream', stream],
]) {
  for (const fault of ['InternalServerError', 'AbortError']) {
    both(
      `after ${fault}, every item of ${name} is written, unprocessed or not taken`,
      async ({ open, state }) => {
        const items = await open(['id:N']);
        const control = new AbortController();
        let requests = 0;
        state.intercept = async (input, forward) => {
          if (++requests === 12 && fault !== 'AbortError') throw named(fault);
          if (requests === 12) control.abort();
          await sleep(10);
          return forward(input);
        };
        const all = rows(1000);
        const error = await rejected(
          'batch-incomplete',
          items.batchWrite({ put: source(all) }, { signal: control.signal }),
        );
        assert.deepEqual([error.cause.name, state.running], [fault, 0]);
        const sent = state.sent.length;
        await sleep(50);
        assert.equal(state.sent.length, sent);
        const stored = await items.scan().toArray();
        assert.ok(stored.length >= 275 && stored.length < 1000);
        assert.deepEqual(ids([...stored, ...error.unprocessed.put, ...all.slice(error.taken.put)]), ids(all));
        assert.equal(error.taken.put < 1000, source === stream);
      },
    );
  }
}

both(
  'a bad item in an array stops the batch before it starts; in a stream it is reported',
  async ({ open, state }) => {
    const items = await open(['id:N']);
    const all = [...rows(30), { id: 30, when: new Date() }, { id: 31 }];
    await rejected('invalid-value', items.batchWrite({ put: all }));
    await rejected('invalid-value', items.batchWrite({ put: all[0] }));
    assert.deepEqual(state.sent, []);
    const error = await rejected(
      'batch-incomplete',
      items.batchWrite({ put: stream(all), delete: [{ id: 0 }] }),
    );
    assert.deepEqual(
      [error.cause.code, error.taken, error.unprocessed.delete],
      ['invalid-value', { put: 31, delete: 1 }, [{ id: 0 }]],
    );
    assert.deepEqual(
      ids([...(await items.scan().toArray()), ...error.unprocessed.put]),
      ids(all.slice(0, 31)),
    );
  },
);

both('a source that fails, stalls or is aborted in mid-read loses nothing', async ({ open }) => {
  const items = await open(['id:N']);
  for (const [ending, expected] of [
    [() => Promise.reject(new Error('source')), 3],
    [(control) => new Promise(() => control.abort()), 3],
    [(control) => control.abort(), 4],
  ]) {
    const control = new AbortController();
    async function* source() {
      yield* rows(3);
      await ending(control);
      yield* rows(9).slice(3);
    }
    const error = await rejected(
      'batch-incomplete',
      items.batchWrite({ put: source() }, { signal: control.signal }),
    );
    assert.deepEqual(error.unprocessed.put, rows(expected));
  }
});

test("a fake client sees the SDK's own class of a batch's command", async () => {
  const sent = [];
  const fake = { config: {}, send: async (command) => sent.push(command.constructor) && {} };
  await table(fake, 'items')
    .key('id')
    .batchWrite({ put: [{ id: '1' }] });
  assert.deepEqual(sent, [BatchWriteItemCommand]);
});

test.run();
