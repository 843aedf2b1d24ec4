// Whatever comes in, the answer is a result or an XspecError.
import assert from 'node:assert/strict';
import { table } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { succeed } from '../support/consumer.js';
import { client, createTable } from '../support/dynamo.js';
import { edits, mutate } from '../support/edits.js';
import { property, tally, times } from '../support/expect.js';

test('a mutated cursor is refused, or resumes', async () => {
  const items = table(client, await createTable(['org', 'id:N'])).key('org', 'id');
  await items.batchWrite({ put: times(9, (id) => ({ org: `é${id}`, id })) });
  const { cursor } = await items.scan({ limit: 2, segments: 3 }).page();
  const outcomes = tally();
  await property(600, edits, async (changes) => {
    const read = items.scan({ limit: 2, segments: 3, cursor: mutate(cursor, changes) }).page();
    outcomes.add(
      await read.then(
        ({ items }) => items.length,
        (error) => error.code ?? Promise.reject(error),
      ),
    );
  });
  outcomes.atLeast(0.1, [2, 'invalid-cursor']);
});

test('oversized input is refused within 128 MB of heap', () => {
  const output = succeed('node', ['--max-old-space-size=128', 'bench/oversized.js', '--codes']);
  assert.deepEqual([...new Set(JSON.parse(output))], ['limit-exceeded']);
});

test.run();
