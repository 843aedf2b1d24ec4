// How time grows with the input.

import assert from 'node:assert/strict';
import { marshall } from '@aws-sdk/util-dynamodb';
import * as x from 'dynamodb-xspec';
import { table } from 'dynamodb-xspec/sdk';
import { median, race, ratio, round, tabulate, times } from './measure.js';

const { ExpressionSpecBuilder, N } = x;

/** Of about `kb` kilobytes as DynamoDB counts, in a map, a list and a set. */
function item(kb, change = 0) {
  const count = Math.floor(kb * 9.7);
  return {
    map: Object.fromEntries(
      times(count, (i) => [`key${10_000 + i}`, { n: i % 100 ? i : i + change, s: 'x'.repeat(20) }]),
    ),
    list: times(count + change, (i) => `element ${10_000 + i}`.padEnd(29)),
    set: new Set(times(count + change, (i) => `member ${10_000 + i}`.padEnd(29))),
  };
}

function tasksAt(scale) {
  const [before, after] = [item(40 * scale), item(40 * scale, 1)];
  const actions = x.diff(before, after);
  const condition = x.and(x.L('list').contains('none').negate(), x.M('map').ne({}), x.SS('set').size().gt(1));
  const maps = Object.fromEntries(times(15 * scale, (i) => [`a${i}`, { text: `${1000 + i}` }]));
  const patch = Object.fromEntries(times(10 * scale, (i) => [`a${i}`, { n: i, m: { n: i } }]));
  const tooWide = Object.fromEntries(times(2500 * scale, (i) => [`a${i}`, { n: i }]));
  const build = (made) => new ExpressionSpecBuilder().withCondition(made).buildForScan();
  return {
    'matches, 40 KB': () => x.matches(condition, before),
    'applyUpdate, 40 KB': () => x.applyUpdate(actions, before),
    'project, 40 KB': () => x.project(['map', 'list[3]'], before),
    'diff, 40 KB': () => x.diff(before, after),
    'set of a 40 KB value': () => new ExpressionSpecBuilder().addUpdate(x.setAll(before)).buildForUpdate(),
    'chain of 15 terms': () => build(times(15 * scale, (i) => N(`a${i}`).eq(i)).reduce((a, b) => a.and(b))),
    'setAll of 15 maps': () => new ExpressionSpecBuilder().addUpdate(x.setAll(maps)).buildForUpdate(),
    'mergePatch of 10 new maps': () => x.forUpdate(x.mergePatch(patch, {})),
    'mergePatch of 2,500 new maps, refused': () =>
      assert.throws(() => x.forUpdate(x.mergePatch(tooWide, {}))),
    'in with 60 values': () => build(N('a').in(times(60 * scale, (i) => i))),
  };
}

const [small, large] = [tasksAt(1), tasksAt(10)];
console.log('Growth');
console.table(
  tabulate(Object.keys(small), (name) => {
    const result = race({ small: small[name], large: large[name] }, { rounds: 11 });
    return {
      'median µs': round(median(result.small)),
      'ten times the input': round(median(result.large)),
      ratio: round(ratio(result.large, result.small)),
    };
  }),
);

/** The median milliseconds of a `modify` of one element, under a codec that renames a field of each. No request is sent. */
async function modifyUnderCodec(length) {
  const Item = marshall({ id: '1', lines: times(length, (i) => ({ sku: `${i}`, qty: i % 7 })) });
  const decode = (item) => ({
    ...item,
    lines: item.lines.map(({ qty, ...line }) => ({ count: qty, ...line })),
  });
  const send = async () => ({ Item, Attributes: Item });
  const items = table({ config: {}, send }, 'items')
    .key('id')
    .codec({ encode: (object) => object, decode });
  const durations = [];
  for (const _ of times(31, () => 0)) {
    const started = performance.now();
    await items.modify({ id: '1' }, ({ lines }) => void lines[5].count++);
    durations.push(performance.now() - started);
  }
  return median(durations.slice(10));
}

const [short, long] = [await modifyUnderCodec(200), await modifyUnderCodec(2000)];
console.table({
  'modify under a codec, 200 maps': {
    'median ms': round(short),
    'ten times the input': round(long),
    ratio: round(long / short),
  },
});

/** The median milliseconds of a `patch` of empty maps under a codec, at the top or inside a new map. No request is sent. */
async function patchUnderCodec(length, isRefused) {
  const Item = marshall({ id: '1' });
  const items = table({ config: {}, send: async () => ({ Item, Attributes: Item }) }, 'items')
    .key('id')
    .codec({ encode: (object) => object, decode: (each) => each });
  const maps = Object.fromEntries(times(length, (i) => [`m${i}`, {}]));
  const durations = [];
  for (let run = 0; run < 7; run++) {
    const started = performance.now();
    const patching = items.patch({ id: '1' }, isRefused ? maps : { maps });
    await (isRefused ? assert.rejects(patching) : patching);
    durations.push(performance.now() - started);
  }
  return median(durations);
}

for (const isRefused of [false, true]) {
  const [few, many] = [await patchUnderCodec(2500, isRefused), await patchUnderCodec(25_000, isRefused)];
  console.log(
    `patch of 2,500 empty maps${isRefused ? ', refused' : ''}: ${round(few)} ms, and ${round(many / few)} times that for 25,000`,
  );
}

const members = { numbers: (i) => i, bigints: BigInt, 'large bigints': (i) => 10n ** 17n + BigInt(i) };
const lookUps = Object.entries(members).map(([name, member]) => {
  const stored = { set: new Set(times(50_000, member)) };
  const condition = x.and(...times(150, (i) => x.NS('set').contains(member(60_000 + i))));
  const started = performance.now();
  x.matches(condition, stored);
  return `${name} ${round(performance.now() - started)} ms`;
});
console.log(`150 times contains on a set of 50,000: ${lookUps.join(', ')}`);
