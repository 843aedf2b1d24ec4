// How time grows with the input, and how soon oversized input is refused.
import * as x from 'dynamodb-xspec';
import { median, race, ratio, round, tabulate, times } from './measure.js';

const { ExpressionSpecBuilder, N } = x;
const term = N('a').eq(1);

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
  const build = (made) => new ExpressionSpecBuilder().withCondition(made).buildForScan();
  return {
    'matches, 40 KB': () => x.matches(condition, before),
    'applyUpdate, 40 KB': () => x.applyUpdate(actions, before),
    'project, 40 KB': () => x.project(['map', 'list[3]'], before),
    'diff, 40 KB': () => x.diff(before, after),
    'set of a 40 KB value': () => new ExpressionSpecBuilder().addUpdate(x.setAll(before)).buildForUpdate(),
    'chain of 15 terms': () => build(times(15 * scale, (i) => N(`a${i}`).eq(i)).reduce((a, b) => a.and(b))),
    'setAll of 15 maps': () => new ExpressionSpecBuilder().addUpdate(x.setAll(maps)).buildForUpdate(),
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

const cycle = {};
cycle.self = cycle;
const million = times(1_000_000, (i) => i);
const oversized = {
  'a chain of 100,000 ands': () => million.slice(0, 100_000).reduce((chain) => chain.and(term), term),
  '100,000 actions': () =>
    new ExpressionSpecBuilder().addUpdate(times(100_000, (i) => N(`a${i}`).set(i))).buildForUpdate(),
  'a million in operands': () => N('a').in(million),
  'a value 10,000 deep': () => x.M('a').set(million.slice(0, 10_000).reduce((a) => ({ a }), {})),
  'a cycle': () => x.M('a').set(cycle),
  '10,000 nested parentheses': () => x.parseCondition(`${'('.repeat(10_000)}a = b${')'.repeat(10_000)}`),
  'a megabyte of text': () => x.parseUpdate('a'.repeat(2 ** 20)),
};
console.log('Oversized input, first call');
console.table(
  tabulate(Object.keys(oversized), (name) => {
    const start = performance.now();
    try {
      oversized[name]();
    } catch (error) {
      if (error instanceof x.XspecError) return { code: error.code, ms: round(performance.now() - start) };
    }
    throw new Error(`${name} was not refused with an XspecError`);
  }),
);
