// The calls around an expression: the builder and its one-call forms, texts for logs, errors, and slips of JavaScript.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import * as x from 'dynamodb-xspec';
import fc from 'fast-check';
import { test } from 'uvu';
import { attempt, drawing, item, typeOf, unlessRefused } from '../support/arbitraries.js';
import { edits, mutate } from '../support/edits.js';
import { builder, property, tally } from '../support/expect.js';

/** For each build method: the parts that it carries, the part that it needs, and its one-call form. */
const REQUESTS = {
  Update: ['actions condition', 'actions', ({ actions, condition }) => x.forUpdate(actions, condition)],
  Put: ['condition', undefined, ({ condition }) => x.forPut(condition)],
  DeleteItem: ['condition', undefined, ({ condition }) => x.forDelete(condition)],
  ConditionCheck: ['condition', 'condition', ({ condition }) => x.forCheck(condition)],
  GetItem: ['projection', undefined, ({ projection }) => x.forGet(projection)],
  Scan: [
    'condition projection',
    undefined,
    ({ condition, projection }) => x.forScan({ filter: condition, projection, other: undefined }),
  ],
  Query: [
    'key condition projection',
    undefined,
    ({ key, condition, projection }) => key && x.forQuery(key, { filter: condition, projection }),
  ],
  SearchVectors: ['condition projection'],
};

test('a request carries its own parts and no other, from a builder or in one call', () =>
  property(
    600,
    fc.constantFrom(...Object.keys(REQUESTS)),
    fc.subarray(['actions', 'key', 'condition', 'projection']),
    (kind, names) => {
      const [carried, needed, inOneCall] = REQUESTS[kind];
      const [a, b] = [x.S('a').exists(), x.N('b').gt(1)];
      const all = {
        actions: [x.N('n').add(1), x.remove('r')],
        key: x.S('k').eq('1'),
        condition: a.and(b),
        projection: ['p', x.S('q')],
      };
      const parts = Object.fromEntries(names.map((name) => [name, all[name]]));
      const filled = new x.ExpressionSpecBuilder()
        .addUpdate(parts.actions)
        .withKeyCondition(parts.key)
        .withCondition(b)
        .withCondition(parts.condition && a)
        .addCondition(parts.condition && b);
      for (const path of parts.projection ?? []) filled.addProjection(path);

      const shown = {
        actions: 'update: ADD n 1, REMOVE r',
        key: 'key condition: k = "1"',
        condition: 'condition: attribute_exists(a) AND b > 1',
        projection: 'projection: p, q',
      };
      assert.equal(`${filled}`, names.map((name) => shown[name]).join('; ') || 'no expression');
      assert.equal(filled.hasUpdates, 'actions' in parts);
      const { result: spec, code } = attempt(() => filled.clone()[`buildFor${kind}`]());
      if (names.some((name) => !carried.includes(name))) return assert.equal(code, 'unused-part');
      assert.equal(code, needed && !(needed in parts) ? 'empty-expression' : undefined);
      if (spec)
        assert.equal(Object.keys(spec).filter((field) => field.endsWith('Expression')).length, names.length);
      if (inOneCall && (kind !== 'Query' || parts.key))
        assert.deepEqual(attempt(() => inOneCall(parts)).result, spec);
    },
  ));

function valueText(value) {
  const type = typeOf(value instanceof Map ? {} : value);
  if (type === 'L') return `[${value.map(valueText).join(', ')}]`;
  if (value instanceof Set) return `<<${[...value].map(valueText).sort().join(', ')}>>`;
  if (type !== 'M') return { N: `${value}`, B: `bytes(${value})` }[type] ?? JSON.stringify(value);
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return `{${entries
    .map(([name, each]) => `${JSON.stringify(name)}: ${valueText(each)}`)
    .sort()
    .join(', ')}}`;
}

test('an action or a term prints as its expression, with names and values in place', () =>
  property(1000, item, fc.gen(), (subject, g) => {
    const draw = drawing(g, subject);
    const isAction = draw.chance(50);
    const part = unlessRefused(() => (isAction ? draw.action() : draw.condition(0)));
    const spec = unlessRefused(() => (isAction ? x.forUpdate(part) : x.forCheck(part)));
    const text = spec.UpdateExpression ?? spec.ConditionExpression;
    // Two spellings of one number share a placeholder.
    fc.pre(!/(:\d+)\b.*\1\b/.test(text));
    const expected = text.replace(/(\.?)(#\d+)|:\d+/g, (placeholder, dot, alias) => {
      if (!alias) return valueText(spec.ExpressionAttributeValues[placeholder]);
      const name = spec.ExpressionAttributeNames[alias];
      return /[.[]/.test(name) ? `[${JSON.stringify(name)}]` : dot + name;
    });
    assert.deepEqual([`${part}`, inspect(part), part.toJSON()], [expected, expected, expected]);
  }));

test('parentheses stand where the grammar needs them, and explicit ones are kept once', () =>
  property(500, fc.gen(), (g) => {
    const { pick } = drawing(g, {});
    function draw(depth) {
      if (!depth) return { made: x.N('a').eq(1), text: 'a = 1', kind: 'term' };
      const [left, right] = [draw(pick(0, depth - 1)), draw(pick(0, depth - 1))];
      const enclosed = ({ text, kind }, ...kinds) => (kinds.includes(kind) ? `(${text})` : text);
      return pick(
        {
          made: left.made.and(right.made),
          text: `${enclosed(left, 'OR')} AND ${enclosed(right, 'OR')}`,
          kind: 'AND',
        },
        { made: left.made.or(right.made), text: `${left.text} OR ${enclosed(right, 'OR')}`, kind: 'OR' },
        { made: x.not(left.made), text: `NOT ${enclosed(left, 'AND', 'OR', 'NOT')}`, kind: 'NOT' },
        {
          made: x.parenthesize(left.made),
          text: left.kind === '()' ? left.text : `(${left.text})`,
          kind: '()',
        },
      );
    }
    const { made, text } = draw(3);
    assert.equal(`${made}`, text);
  }));

test('explain names the terms that stand in the way, with what the item holds there', () =>
  property(600, item, fc.gen(), (subject, g) => {
    const draw = drawing(g, subject);
    const terms = [draw.place(), draw.place()].map(({ path }) => {
      const actual = path.reduce(
        (holder, segment) =>
          typeOf(holder ?? null) === (typeof segment === 'number' ? 'L' : 'M') &&
          Object.hasOwn(holder, segment)
            ? holder[segment]
            : undefined,
        subject,
      );
      const term = x.attribute(path).exists();
      const isNegated = draw.chance(50);
      const failed =
        isNegated === (actual !== undefined)
          ? [[`${isNegated ? 'NOT ' : ''}${term}`, path, actual !== undefined]]
          : [];
      return { condition: isNegated ? term.negate() : term, failed };
    });
    const [first, second] = terms;
    const found = (condition) =>
      x.explain(condition, subject).map(({ term, path, actual }) => [term, path, actual !== undefined]);
    assert.deepEqual(found(first.condition.and(second.condition)), [...first.failed, ...second.failed]);
    assert.deepEqual(
      found(first.condition.or(second.condition)),
      first.failed.length && second.failed.length ? [...first.failed, ...second.failed] : [],
    );
    assert.deepEqual(
      [x.matches(x.S('a').notExists(), undefined), x.project(['a'], undefined)],
      [true, undefined],
    );
  }));

test('a missing item is made by any update but one that only removes', () =>
  property(
    200,
    fc.subarray([x.remove('a.b'), x.remove('c'), x.N('n').add(1)], { minLength: 1 }),
    (actions) => {
      const [removesInside, adds] = [/a\.b/, /ADD/].map((pattern) => pattern.test(actions));
      const { result, code } = attempt(() => x.applyUpdate(actions, undefined));
      assert.deepEqual(result ?? code, !adds ? {} : removesInside ? 'invalid-update' : { n: 1 });
    },
  ));

test('the text of a path splits at dots and indexes, and nothing else is taken for one', async () => {
  const cases = tally();
  await property(
    1500,
    fc.constantFrom('a', 'ab.b[2].c', 'l[0][12]', `${'x'.repeat(100)}.a`),
    edits,
    (start, changes) => {
      const text = mutate(start, changes);
      const isPath = /^[^.[]+(\[\d{1,9}])*(\.[^.[]+(\[\d{1,9}])*)*$/.test(text);
      const { result: spec, code } = attempt(() => x.forGet([text]));
      assert.equal(code, isPath ? undefined : 'invalid-path', text);
      cases.add(isPath);
      const segments = [...text.matchAll(/\[(\d+)]|[^.[]+/g)].map(([name, index]) =>
        index ? Number(index) : name,
      );
      if (spec) assert.deepEqual(x.parseProjection(spec.ProjectionExpression, spec), [segments]);
    },
  );
  cases.atLeast(0.2, [true, false]);
});

const [term, action, { paths }] = [x.S('a').exists(), x.remove('a'), x];
/** Each function and method with arguments that it takes, up to its last. */
const CALLS = [
  ...[
    'S',
    'N',
    'B',
    'BOOL',
    'NULL',
    'SS',
    'NS',
    'BS',
    'L',
    'M',
    'attribute',
    'remove',
    'attribute_exists',
    'attribute_not_exists',
  ].flatMap((name) => [
    [x, name, 'a'],
    [paths(), name, 'a'],
  ]),
  ...['not', 'parenthesize', 'forPut', 'forDelete', 'forCheck'].map((name) => [x, name, term]),
  ...['forUpdate', 'forParents'].map((name) => [x, name, action, term]),
  ...['matches', 'explain'].map((name) => [x, name, term, {}]),
  [x, 'attribute_type', 'a', 'S'],
  [x, 'if_not_exists', 'a', 1],
  [x, 'list_append', 'a', []],
  [x, 'minus', 1, x.N('a')],
  [x, 'setAll', {}, {}],
  [x, 'mergePatch', {}, {}],
  [x, 'forGet', ['a']],
  [x, 'forScan', {}],
  [x, 'forQuery', x.S('a').eq('1'), {}],
  [x, 'applyUpdate', action, {}],
  [x, 'project', ['a'], {}],
  [x, 'itemSize', {}],
  [x, 'diff', {}, {}],
  [x, 'track', {}],
  [x, 'paths'],
  [x, 'parseSpec', {}],
  [x, 'parseCondition', 'a = b', {}],
  [x, 'parseUpdate', 'REMOVE a', {}],
  [x, 'parseProjection', 'a', {}],
  ...['eq', 'ne', 'lt', 'le', 'gt', 'ge', 'plus', 'minus', 'add', 'set', 'setIfNotExists', 'ifNotExists'].map(
    (name) => [x.N('a'), name, 1],
  ),
  ...['exists', 'notExists', 'size', 'remove'].map((name) => [x.S('a'), name]),
  ...['hasType', 'beginsWith', 'contains'].map((name) => [x.S('a'), name, 'S']),
  [x.N('a'), 'between', 1, 2],
  [x.M('a'), 'setAll', {}, {}],
  [term, 'negate'],
  [x.track({}), 'isModified', 'a'],
  ...['withCondition', 'addCondition', 'withKeyCondition'].map((name) => [builder(), name, term]),
  [builder(), 'addProjection', 'a'],
  [builder(), 'clone'],
  [builder(), 'buildForScan'],
];

test('an argument too many is refused, and one of the wrong kind never gives a raw error', () => {
  const junk = [
    undefined,
    null,
    true,
    0,
    1.5,
    '',
    'a',
    [],
    [0],
    ['a', -1],
    {},
    { a: undefined },
    new Set(),
    new Map(),
    new Date(0),
    Promise.resolve(),
    term,
    action,
    x.S('b'),
    x.N('b').plus(1),
    builder(),
  ];
  return property(
    3000,
    fc.constantFrom(...CALLS),
    fc.constantFrom(...junk),
    fc.nat(),
    ([owner, name, ...given], other, position) => {
      const codeOf = (...all) => attempt(() => owner[name](...all)).code;
      assert.deepEqual(
        [codeOf(...given), codeOf(...given, undefined), codeOf(...given, 0, [])],
        [undefined, undefined, undefined],
        name,
      );
      for (const extra of [['more'], [undefined, 'more'], [0, 'more'], ['more', []], [0, [], 0]])
        assert.equal(codeOf(...given, ...extra), 'invalid-operand', name);
      if (given.length) codeOf(...given.with(position % given.length, other));
    },
  );
});

/** Slips that would otherwise lose a part of the request, by their code. */
const SLIPS = {
  'invalid-operand': [
    () => ({ ...builder() }),
    () => new x.ExpressionSpecBuilder(action),
    () => x.forUpdate([action, null]),
    () => x.forUpdate(term),
    () => x.forPut(action),
    () => x.and(term, false),
    () => x.forScan([term]),
    () => x.setAll({}, { a: 1 }),
    () => x.S('a').append('x'),
    () => x.L('a').delete(1),
    () => x.N('a').plus(1).exists(),
    () => x.attribute('a').hasType('X'),
    () => x.N('a').set(x.L('b').size()),
    () => x.N('a').add(x.N('b')),
    () => x.N('a').plus(1).plus(1),
    () => x.N('a').ifNotExists(0).eq(1),
    () => x.L('a').ifNotExists([]).size(),
    () => x.N('a').size(),
    () => x.attribute('a').between(1, 'b'),
    () => x.isXspecError(new Error(), ['syntax']),
    () => x.minus(1, 2).plus(1),
  ],
  'invalid-path': [
    () => x.S([]),
    () => x.S([0]),
    () => x.S(['a', -1]),
    () => x.S(['a', 0.5]),
    () => x.S(['a', '']),
    () => x.S(1),
    () => x.forGet('a'),
    () => x.setAll({ '': 1 }),
    () => x.setAll(new Map([[1, 1]])),
  ],
  'invalid-value': [
    () => x.setAll([]),
    () => x.mergePatch('a'),
    () => x.setAll({}, { removeNulls: 'yes' }),
    () => x.SS('a').eq(),
    () => x.S('a').set(),
    () => x.S('a').set(new Set()),
    () => x.itemSize(new Map([[1, 1]])),
    () => x.SS('a').contains(1),
    () => x.S('a').contains(1),
  ],
  'invalid-item': [null, [], new Set([1]), new Uint8Array(1), 'a'].map((given) => () => x.itemSize(given)),
  'empty-expression': [
    () => x.or(),
    () => x.or(undefined),
    () => x.forGet([]),
    () => x.forUpdate([[], undefined]),
  ],
  'limit-exceeded': [() => x.S('a'.repeat(3_000_000))],
  'unused-part': [() => x.forScan({ limit: 1 })],
};

test('a slip is refused with its code, by an error that is known as ours and shows no more than its path', () =>
  property(
    500,
    fc.constantFrom(...Object.entries(SLIPS).flatMap(([code, calls]) => calls.map((call) => [code, call]))),
    ([expected, call]) => {
      const { code, path, error } = attempt(call);
      assert.equal(code, expected, `${call}`);
      assert.deepEqual(Object.keys(error), ['name', 'code', ...(path?.length ? ['path'] : [])]);
      const { message, stack } = error.toJSON();
      assert.deepEqual(
        [message, stack, JSON.parse(JSON.stringify(error)).code],
        [error.message, error.stack, code],
      );
      const strangers = [{ ...error }, Object.assign(new Error(), { code }), undefined];
      assert.deepEqual([error, ...strangers].filter(x.isXspecError), [error]);
      assert.deepEqual(
        [x.isXspecError(error), x.isXspecError(error, 'syntax'), x.isXspecError(error, 'syntax', code)],
        [true, false, true],
      );

      const made = new x.XspecError('invalid-item', 'message', {
        key: { id: 1 },
        position: 1,
        written: false,
        stored: true,
        taken: 1,
        token: 't',
      });
      made.key = { id: made.key.id + 1 };
      assert.deepEqual(
        [Object.keys(made).slice(2), made.key],
        [['position', 'written', 'stored', 'taken', 'token'], { id: 2 }],
      );
    },
  ));

test('a free function serves as a callback, and a part that is spread into a command spoils it', () =>
  property(100, fc.uniqueArray(fc.constantFrom('a', 'b', 'c'), { minLength: 1 }), (names) => {
    const removals = names.map((name) => `REMOVE ${name}`);
    assert.deepEqual(
      [names.map(x.remove), Array.from(names, x.remove)].map((all) => all.map(String)),
      [removals, removals],
    );
    for (const collection of [new Set(names), new Map(names.map((name) => [name, name]))])
      collection.forEach(x.S);
    assert.equal(Array.from([{ a: 1 }], x.setAll).join(), 'SET a = 1');
    for (const part of [term, action])
      assert.ok(
        Object.keys({ ...part }.ExpressionAttributeNames).every((name) => name[0] !== '#') &&
          Object.keys({ ...part }.ExpressionAttributeNames).length,
      );
    assert.equal(x.and(undefined), undefined);
  }));

test('a term of values alone is explained without a path', () =>
  property(20, fc.nat(3), (n) => {
    const failed = x.explain(
      x.parseCondition(':n > :two', { ExpressionAttributeValues: { ':n': n, ':two': 2 } }),
      {},
    );
    assert.deepEqual(failed, n > 2 ? [] : [{ term: `${n} > 2`, path: [], actual: undefined }]);
  }));

test.run();
