// For any template and range, a query gives what filtering and sorting in memory gives.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { table } from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { diceFor } from '../../../support/dice.js';
import { client, createTable } from '../../../support/dynamo.js';
import { seed, tally, times } from '../../../support/expect.js';

const SCALE = Number(process.env.XSPEC_SCALE ?? 1);
const TEMPLATES = 60 * SCALE;
const QUERIES = 10;
/** Below and above each separator, around the surrogates, beyond the BMP, and the last of all. */
const CHARACTERS = [
  '\0',
  ' ',
  '#',
  '$',
  'a',
  'a',
  'a',
  'B',
  '\x7f',
  '\ud7ff',
  '\ue000',
  '\uffff',
  '😀',
  '\u{10ffff}',
  '\u{10ffff}',
];
const SEPARATORS = ['#', '#', '_', '#x_', '\u{10ffff}', '\ud7ff'];

const name = await createTable(['pk', 'sk'], {
  keys: { partition: ['pk'], sort: ['g'], projection: 'KEYS_ONLY' },
});
const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

function drawTemplate({ below, chance, pick }) {
  const count = 1 + below(3);
  const parts = times(count, (i) => ({
    name: `p${i}`,
    width: chance(20) ? 2 : undefined,
    after: i < count - 1 || chance(25) ? pick(...SEPARATORS) : '',
  }));
  // A long start brings keys and bounds to the limit of 1,024 bytes.
  const start = pick('', 'K#', 'K#', '\u{10ffff}', 'x'.repeat(1024 - 5 * count - below(6)));
  const text =
    start + parts.map(({ name, width, after }) => `{${name}${width ? `:${width}` : ''}}${after}`).join('');
  return { parts, text, lowerCase: chance(25) };
}

/** Many values are starts of one text, and so of each other. */
function drawValues({ parts }, { below, chance, pick }) {
  const stem = times(4, () => pick(...CHARACTERS));
  const text = () =>
    [...stem.slice(0, below(5)), ...times(chance(50) ? 0 : 1 + below(2), () => pick(...CHARACTERS))].join('');
  return parts.map(({ width }) => (width ? () => pick(0, 9, 10, 99, below(100)) : text));
}

function drawRange(part, draw, values, { chance, maybe, pick }) {
  const bound = () => {
    const value = chance(50) ? pick(...values) : draw();
    return part.width ? value + pick(0, 0, 0, 0.5, -20, 20) : value;
  };
  if (!part.width && chance(20)) return { beginsWith: bound() };
  const [low, high] = [bound(), bound()].sort(part.width ? (a, b) => a - b : byBytes);
  return pick(
    { [pick('gt', 'ge')]: low, ...maybe(70, { [pick('lt', 'le')]: high }) },
    { [pick('lt', 'le')]: high },
  );
}

function fits(template, query, inputs) {
  const spelt = (value) => (template.lowerCase && typeof value === 'string' ? value.toLowerCase() : value);
  return Object.entries(query).every(([part, wanted]) => {
    const value = spelt(inputs[part]);
    if (typeof wanted !== 'object') return value === spelt(wanted);
    return Object.entries(wanted).every(([operator, given]) => {
      const bound = spelt(given);
      if (operator === 'beginsWith') return value.startsWith(bound);
      const order = typeof value === 'number' ? value - bound : byBytes(value, bound);
      return { gt: order > 0, ge: order >= 0, lt: order < 0, le: order <= 0 }[operator];
    });
  });
}

async function checkQuery(items, query, expected, { chance, pick }) {
  const options = { index: pick(undefined, 'keys'), descending: chance(50), whole: chance(20) };
  const wanted = options.descending ? expected.toReversed() : expected;
  const keysOf = (found) => found.map(({ sk }) => sk);
  const [found, limit] = [[], pick(1, 2, 5, undefined)];
  for (let cursor = ''; cursor !== undefined; ) {
    const page = await items
      .query(query, { ...options, limit, cursor, pageSize: pick(undefined, undefined, 3) })
      .page();
    assert.ok(
      page.cursor === undefined || page.items.length === limit,
      'a page that is not the last is full',
    );
    found.push(...page.items);
    cursor = page.cursor;
  }
  assert.deepEqual(keysOf(found), wanted);
  const results = items.query(query, options);
  assert.deepEqual([await results.count(), (await results.first())?.sk], [wanted.length, wanted[0]]);
  if (!found.length) return;
  const back = await items
    .query(query, { ...options, descending: !options.descending, cursor: results.cursorAt(found.at(-1)) })
    .toArray();
  assert.deepEqual(keysOf(back), wanted.slice(0, -1).toReversed());
}

test('a query by parts and a range gives exactly the items that fit, in the order of their keys', async () => {
  const cases = tally();
  for (let run = 0; run < TEMPLATES; run++) {
    const dice = diceFor(seed + run * 7919);
    const template = drawTemplate(dice);
    const { parts, text, lowerCase } = template;
    const items = table(client, name)
      .compose({ sk: text, g: text }, { lowerCase })
      .key('pk', 'sk')
      .index('keys', 'pk', 'g', { holds: [] });
    const pk = `${run}`;
    const draws = drawValues(template, dice);
    const stored = new Map();
    for (let i = 0; i < 60; i++) {
      // Items share their first parts, so that a range on a later one has some to tell apart.
      const earlier = dice.pick(...stored.values());
      const item = {
        pk,
        ...Object.fromEntries(
          parts.map(({ name }, k) => [
            name,
            earlier && k < parts.length - 1 && dice.chance(60) ? earlier[name] : draws[k](),
          ]),
        ),
      };
      try {
        stored.set(items.keyOf(item).sk, item);
      } catch (error) {
        assert.equal(error.code, 'invalid-key');
      }
    }
    await items.batchWrite({ put: [...stored.values()] });
    // Another kind in the same partition, on both sides of the template's start.
    if (text.startsWith('K#'))
      await table(client, name)
        .key('pk', 'sk')
        .batchWrite({ put: ['J', 'K', 'K$', 'k$'].map((sk) => ({ pk, sk, g: sk })) });

    for (let i = 0; i < QUERIES && stored.size; i++) {
      const [model, count] = [dice.pick(...stored.values()), dice.below(parts.length)];
      const query = {
        pk,
        ...Object.fromEntries(parts.slice(0, count).map(({ name }) => [name, model[name]])),
      };
      const next = parts[count];
      if (dice.chance(85))
        query[next.name] = drawRange(
          next,
          draws[count],
          [...stored.values()].map((item) => item[next.name]),
          dice,
        );
      const expected = [...stored]
        .filter(([, item]) => fits(template, query, item))
        .map(([sk]) => sk)
        .sort(byBytes);
      await checkQuery(items, query, expected, dice).catch((error) => {
        assert.fail(
          `Replay with XSPEC_SEED=${seed} XSPEC_SCALE=${SCALE}\n${inspect({ run, text: text.slice(-60), lowerCase, query })}\n${error.stack}`,
        );
      });
      cases.add(
        expected.length ? 'some' : 'none',
        text.length > 900 ? 'near the limit' : 'short',
        count ? 'a later part' : 'the first part',
      );
    }
  }
  const labels = ['some', 'none', 'near the limit', 'a later part'];
  cases.report('queries', labels);
  cases.atLeast(0.05, labels);
});

test.run();
