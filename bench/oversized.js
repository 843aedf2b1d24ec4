// How soon oversized input is refused. It runs with 128 MB of heap; the tests run it too, for the codes alone.
import * as x from '../dist/index.js';

const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const wide = (count) => Object.fromEntries(times(count, (i) => [i.toString(36), true]));
const build = (actions) => new x.ExpressionSpecBuilder().addUpdate(actions).buildForUpdate();
const longList = () => times(20_000, (i) => i);
const term = x.N('a').eq(1);

/** Each has a maker of its input, which is not timed, and the call. */
const CASES = {
  'a path of 10 MB of names': [() => 'a.'.repeat(5e6), x.S],
  'a path of 10 MB of indexes': [() => `a${'[0]'.repeat(3.4e6)}`, x.S],
  'a path of 2 MB of brackets': [() => `${'['.repeat(2e6)}`, x.S],
  'a path of a million segments': [() => times(1e6, () => 'a'), x.S],
  'setAll of 300,000 keys': [() => wide(300_000), x.setAll],
  'a patch of 300,000 keys': [() => ({ map: wide(300_000) }), (patch) => x.mergePatch(patch, {})],
  'a map of 300,000 keys': [() => wide(300_000), (map) => x.M('a').set(map)],
  'a list of 3 million elements': [() => times(3e6, () => 0), (list) => x.L('a').set(list)],
  'a set of a million members': [() => times(1e6, (i) => i), (members) => x.NS('a').append(members)],
  'a string of 20 MB': [() => 'x'.repeat(2e7), (text) => build(x.S('a').set(text))],
  'a million in operands': [() => times(1e6, (i) => i), (values) => x.N('a').in(values)],
  'a chain of 100,000 ands': [() => times(1e5, () => term), (terms) => terms.reduce((a, b) => a.and(b))],
  '100,000 actions': [() => times(1e5, (i) => x.N(`a${i}`).set(i)), build],
  'in of 100 lists of 20,000 numbers': [() => times(100, longList), (lists) => x.L('a').in(...lists)],
  '100 sets of one such list': [longList, (list) => build(times(100, (i) => x.L(`a${i}`).set(list)))],
  '100 placeholders for it': [
    longList,
    (list) =>
      x.parseUpdate(`SET ${times(100, (i) => `a${i} = :${i}`)}`, {
        ExpressionAttributeValues: Object.fromEntries(times(100, (i) => [`:${i}`, list])),
      }),
  ],
  'a patch of 130,000 empty maps': [
    () => ({
      m: Object.fromEntries(
        times(130_000, (i) => [String.fromCharCode(0x400 + (i % 400), 0x400 + Math.floor(i / 400)), {}]),
      ),
    }),
    (patch) => build(x.mergePatch(patch, { m: {} })),
  ],
  'a value 10,000 deep': [() => times(1e4, () => 0).reduce((a) => ({ a }), {}), (map) => x.M('a').set(map)],
  'an expression of 10 MB': [() => '('.repeat(1e7), x.parseCondition],
};

function refusal(name) {
  const [make, call] = CASES[name];
  const input = make();
  const start = performance.now();
  try {
    call(input);
  } catch (error) {
    if (!(error instanceof x.XspecError)) throw error;
    return { code: error.code, ms: Math.ceil(performance.now() - start) };
  }
  throw new Error(`${name} was not refused`);
}

const results = Object.fromEntries(Object.keys(CASES).map((name) => [name, refusal(name)]));
if (process.argv.includes('--codes'))
  console.log(JSON.stringify(Object.values(results).map(({ code }) => code)));
else {
  console.log('Oversized input, first call');
  console.table(results);
}
