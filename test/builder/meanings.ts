// Fluent calls, each drawn together with its meaning: the expression as a person would write it by hand.
// The meanings come from docs/operands.md, and use nothing of the library.
//
// A drawn part is `{ make, text }`, where `make()` runs the fluent calls. The text of an action starts with its keyword,
// and a call that gives several actions, or none, has an array of texts.
import * as x from 'dynamodb-xspec';
import { TYPES } from '../support/arbitraries.js';
import { marshalValue } from '../support/wire.js';

const ANY = 'attribute';
const SETS = ['SS', 'NS', 'BS'];
const ALL = [...TYPES, ANY];
const ORDERED = ['S', 'N', 'B', ANY];
const SIZED = ['S', 'B', ...SETS, 'L', 'M', ANY];
const COMPARATORS = { eq: '=', ne: '<>', lt: '<', le: '<=', gt: '>', ge: '>=' };

/** `draw` is a `drawing`. `used` collects the name of every call that is drawn. */
export function meanings(draw, used) {
  const { pick, chance, several } = draw;
  const [names, values] = [[], []];

  const pathText = (path) =>
    path
      .map((each, i) => (typeof each === 'number' ? `[${each}]` : `${i ? '.' : ''}#n${alias(each)}`))
      .join('');
  const alias = (name) => (names.includes(name) ? names.indexOf(name) : names.push(name) - 1);
  const value = (given) => ({ make: () => given, text: `:v${values.push(given) - 1}` });

  /** A path as a caller may give it: in segments, or as text where its names allow that. */
  function pathArgument(path) {
    const isText = path.every((each) => !/[.[]/.test(each)) && chance(50);
    used.push(isText ? 'a path as text' : 'a path in segments');
    return isText
      ? path.map((each, i) => (typeof each === 'number' ? `[${each}]` : `${i ? '.' : ''}${each}`)).join('')
      : path;
  }

  /** An attribute that mostly holds one of `types`, as the operand `kind`. */
  function attribute(kind, types = kind === ANY ? TYPES : [kind]) {
    const at = draw.place(types);
    const path = pathArgument(at.path);
    return { at, kind, path, make: () => x[kind](path), text: pathText(at.path) };
  }
  const pathOrOperand = (subject) => (chance(50) ? subject.make : () => subject.path);
  const other = (subject) =>
    chance(25) ? attribute(subject.kind, [subject.at.type]) : value(draw.like(subject.at));

  /** The arguments that give a value or an operand. Members of a set may come one by one, or as an array. */
  function argumentsFor({ kind }, part) {
    const form = SETS.includes(kind) && !part.at ? pick('spread', 'array', 'set') : 'set';
    return () =>
      ({ spread: () => [...part.make()], array: () => [[...part.make()]], set: () => [part.make()] })[form]();
  }

  /** A call of a method with one value or operand. */
  function calling(subject, method, part, text) {
    const given = argumentsFor(subject, part);
    return { make: () => subject.make()[method](...given()), text };
  }

  const comparing = (method) => (subject) => {
    const right = other(subject);
    return calling(subject, method, right, `${subject.text} ${COMPARATORS[method]} ${right.text}`);
  };
  const testing = (method, name, drawPart) => (subject) => {
    const part = drawPart(subject);
    return {
      make: () => subject.make()[method](part.make()),
      text: `${name}(${subject.text}, ${part.text})`,
    };
  };
  const typeFor = ({ at }) => value(chance(50) ? at.type : pick(...TYPES));
  const hasParts = ({ at }) => ['S', 'B', 'L', ...SETS].includes(at.type);
  const partOf = (subject) => value(hasParts(subject) ? draw.partOf(subject.at) : draw.any('value'));

  function between(subject) {
    const [low, high] = [other(subject), other(subject)];
    return {
      make: () => subject.make().between(low.make(), high.make()),
      text: `${subject.text} BETWEEN ${low.text} AND ${high.text}`,
    };
  }

  function isIn(subject) {
    const padding =
      subject.kind === 'N' && chance(20) ? Array.from({ length: 100 }, (_, i) => value(1000 + i)) : [];
    const own = several(3, () => other(subject));
    const all = [...padding, ...own];
    // One list or set alone would be taken for the candidates.
    const isSpread = chance(50) && (all.length > 1 || subject.kind !== ANY);
    const lists = [padding, own].filter(({ length }) => length);
    return {
      make: () =>
        isSpread
          ? subject.make().in(...all.map(({ make }) => make()))
          : subject.make().in(all.map(({ make }) => make())),
      text: lists.map((list) => `${subject.text} IN (${list.map(({ text }) => text)})`).join(' OR '),
    };
  }

  function size(subject) {
    const { found } = subject.at;
    const at = { type: 'N', found: [found?.size, found?.length].find(Number.isInteger) ?? 1 };
    const measured = { at, kind: 'N', make: () => subject.make().size(), text: `size(${subject.text})` };
    if (chance(80)) return pick(between, isIn, ...Object.keys(COMPARATORS).map(comparing))(measured);
    const left = attribute('N');
    return calling(left, 'lt', measured, `${left.text} < ${measured.text}`);
  }

  /** For each method or free function: the operands that it takes, and how to draw a call of it. */
  const TERMS = {
    exists: [ALL, ({ make, text }) => ({ make: () => make().exists(), text: `attribute_exists(${text})` })],
    notExists: [
      ALL,
      ({ make, text }) => ({ make: () => make().notExists(), text: `attribute_not_exists(${text})` }),
    ],
    hasType: [ALL, testing('hasType', 'attribute_type', typeFor)],
    ...Object.fromEntries(
      Object.keys(COMPARATORS).map((name) => [name, [/eq|ne/.test(name) ? ALL : ORDERED, comparing(name)]]),
    ),
    between: [ORDERED, between],
    in: [[...ORDERED, 'BOOL'], isIn],
    beginsWith: [
      ['S', 'B', ANY],
      testing('beginsWith', 'begins_with', (subject) => (chance(20) ? other(subject) : partOf(subject))),
    ],
    contains: [['S', 'B', ...SETS, 'L', ANY], testing('contains', 'contains', partOf)],
    size: [SIZED, size],
    attribute_exists: [[ANY], (subject) => freely('attribute_exists', subject)],
    attribute_not_exists: [[ANY], (subject) => freely('attribute_not_exists', subject)],
    attribute_type: [[ANY], (subject) => freely('attribute_type', subject, typeFor(subject))],
  };

  /** A free function that has the name of DynamoDB's own. */
  function freely(name, subject, ...parts) {
    const path = pathOrOperand(subject);
    return {
      make: () => x[name](path(), ...parts.map(({ make }) => make())),
      text: `${name}(${[subject, ...parts].map(({ text }) => text)})`,
    };
  }

  function drawFrom(table) {
    const name = pick(...Object.keys(table));
    const [kinds, drawCall] = table[name];
    const kind = pick(...kinds);
    used.push(name, `${kind} ${name}`);
    return drawCall(attribute(kind));
  }

  function condition(depth) {
    if (!depth) return drawFrom(TERMS);
    const inner = () => condition(pick(0, depth - 1));
    const name = pick('and', 'or', 'and()', 'or()', 'negate', 'not', 'parenthesize');
    used.push(name);
    const first = inner();
    if (name === 'negate') return { make: () => first.make().negate(), text: `NOT (${first.text})` };
    if (name === 'not') return { make: () => x.not(first.make()), text: `NOT (${first.text})` };
    if (name === 'parenthesize') return { make: () => x.parenthesize(first.make()), text: first.text };
    const [word, second] = [name.replace('()', ''), inner()];
    return {
      make: () =>
        name === word ? x[word](first.make(), undefined, second.make()) : first.make()[word](second.make()),
      text: `(${first.text}) ${word.toUpperCase()} (${second.text})`,
    };
  }

  function fallback(subject) {
    const given = other(subject);
    if (chance(70))
      return calling(subject, 'ifNotExists', given, `if_not_exists(${subject.text}, ${given.text})`);
    used.push('if_not_exists');
    return freely('if_not_exists', subject, given);
  }
  /** What a sum or a list starts from: the target or another attribute, perhaps with a fallback. */
  function startOf(target) {
    const from = chance(60) ? target : attribute(target.kind);
    return chance(35) ? fallback(from) : from;
  }
  const setting = (target, source) => ({
    make: () => target.make().set(source.make()),
    text: `SET ${target.text} = ${source.text}`,
  });
  const summing = (method, sign) => (target) => {
    const [left, right] = [startOf(target), other(target)];
    if (method === 'minus' && chance(40)) {
      used.push('minus()');
      return setting(target, {
        make: () => x.minus(right.make(), left.make()),
        text: `${right.text} - ${left.text}`,
      });
    }
    return setting(target, {
      make: () => left.make()[method](right.make()),
      text: `${left.text} ${sign} ${right.text}`,
    });
  };
  const elements = () => (chance(10) ? [] : several(2, () => draw.any('value')));

  function set(target) {
    if (target.kind === 'NULL')
      return { make: () => target.make().set(), text: `SET ${target.text} = ${value(null).text}` };
    if ([...SETS, ANY].includes(target.kind) && chance(15))
      return { make: () => target.make().set(new Set()), text: `REMOVE ${target.text}` };
    const source = other(target);
    return calling(target, 'set', source, `SET ${target.text} = ${source.text}`);
  }

  function listAppend(target) {
    const list = startOf(target);
    const given = chance(25) ? undefined : elements();
    const tail = given ? value(given.flat()) : attribute('L');
    const make = () => list.make().listAppend(...(given ?? [tail.make()]));
    return setting(target, { make, text: `list_append(${list.text}, ${tail.text})` });
  }

  function list_append(target) {
    const [list, more] = [attribute('L'), value(draw.any('L'))];
    if (chance(50)) return setting(target, freely('list_append', list, more));
    const path = typeof list.path === 'string' ? pathOrOperand(list) : list.make;
    return setting(target, {
      make: () => x.list_append(more.make(), path()),
      text: `list_append(${more.text}, ${list.text})`,
    });
  }

  const growing = (method) => (target) => {
    const given = elements();
    const make = () => target.make()[method](...given);
    if (!given.length) return { make, text: [] };
    const sides = [`if_not_exists(${target.text}, ${value([]).text})`, value(given).text];
    return {
      make,
      text: `SET ${target.text} = list_append(${method === 'append' ? sides : sides.reverse()})`,
    };
  };

  const changingMembers = (method, keyword) => (target) => {
    if (chance(10)) return { make: () => target.make()[method](), text: [] };
    const members = value(chance(50) ? draw.like(target.at) : new Set([draw.partOf(target.at)]));
    return calling(target, method, members, `${keyword} ${target.text} ${members.text}`);
  };

  /** On `M` it writes inside that map, and as a free function at the top. */
  function setAll(target) {
    const fields = Object.fromEntries(
      several(3, () => [
        draw.any('name'),
        pick(null, new Set(), undefined, draw.any('value'), draw.any('value')),
      ]),
    );
    const options = pick(
      undefined,
      { removeNulls: true },
      { ifNotExists: true },
      { removeNulls: true, ifNotExists: true },
    );
    const isInside = target.kind === 'M';
    const text = Object.entries(fields).flatMap(([name, given]) => {
      const path = pathText([...(isInside ? target.at.path : []), name]);
      const removes = (given instanceof Set && !given.size) || (given === null && options?.removeNulls);
      if (given === undefined || (removes && options?.ifNotExists)) return [];
      if (removes) return `REMOVE ${path}`;
      return `SET ${path} = ${options?.ifNotExists ? `if_not_exists(${path}, ${value(given).text})` : value(given).text}`;
    });
    return { make: () => (isInside ? target.make() : x).setAll(fields, options), text };
  }

  function mergePatch() {
    const [at, name, given] = [draw.place(['M']), draw.any('name'), pick(null, draw.any('S'), draw.any('L'))];
    const path = [...at.path.filter((each) => typeof each === 'string'), name];
    const patch = path.reduceRight((inner, key) => Object.fromEntries([[key, inner]]), given);
    return {
      make: () => x.mergePatch(patch),
      text: given === null ? `REMOVE ${pathText(path)}` : `SET ${pathText(path)} = ${value(given).text}`,
    };
  }

  function remove(target) {
    const [isFree, path] = [chance(30), pathOrOperand(target)];
    if (isFree) used.push('remove()');
    return {
      make: () => (isFree ? x.remove(path()) : target.make().remove()),
      text: `REMOVE ${target.text}`,
    };
  }

  function setIfNotExists(target) {
    const given = other(target);
    return calling(
      target,
      'setIfNotExists',
      given,
      `SET ${target.text} = if_not_exists(${target.text}, ${given.text})`,
    );
  }

  function add(target) {
    const amount = value(draw.any('N'));
    return calling(target, 'add', amount, `ADD ${target.text} ${amount.text}`);
  }

  const ACTIONS = {
    set: [ALL, set],
    setIfNotExists: [ALL, setIfNotExists],
    ifNotExists: [ALL, (target) => setting(target, fallback(attribute(target.kind, [target.at.type])))],
    remove: [ALL, remove],
    add: [['N'], add],
    plus: [['N'], summing('plus', '+')],
    minus: [['N'], summing('minus', '-')],
    listAppend: [['L'], listAppend],
    list_append: [['L'], list_append],
    append: [
      ['L', ...SETS],
      (target) => (target.kind === 'L' ? growing('append') : changingMembers('append', 'ADD'))(target),
    ],
    prepend: [['L'], growing('prepend')],
    delete: [SETS, changingMembers('delete', 'DELETE')],
    setAll: [['M', ANY], setAll],
    mergePatch: [[ANY], mergePatch],
  };

  function update() {
    const actions = several(pick(1, 1, 3), () => drawFrom(ACTIONS));
    const texts = actions.flatMap(({ text }) => text);
    const clauses = ['SET ', 'REMOVE ', 'ADD ', 'DELETE '].flatMap((keyword) => {
      const own = texts.filter((text) => text.startsWith(keyword)).map((text) => text.slice(keyword.length));
      return own.length ? keyword + own.join(', ') : [];
    });
    return { make: () => actions.map(({ make }) => make()), text: clauses.join(' ') };
  }

  /** The library drops repeats and the paths that a parent covers, which DynamoDB would refuse. */
  function projection() {
    const all = several(4, () => attribute(ANY));
    const texts = [...new Set(all.map(({ text }) => text))];
    const isCovered = (text) =>
      texts.some((outer) => text.startsWith(`${outer}.`) || text.startsWith(`${outer}[`));
    const paths = all.map(pathOrOperand);
    return {
      make: () => paths.map((path) => path()),
      text: texts.filter((text) => !isCovered(text)).join(', '),
    };
  }

  /** The request with this text in one field, and the placeholders that it uses. */
  function byHand(field, text) {
    const mapOf = (pattern, valueAt) => {
      const found = [...text.matchAll(pattern)].map(([placeholder, i]) => [placeholder, valueAt(i)]);
      return found.length ? Object.fromEntries(found) : undefined;
    };
    const ExpressionAttributeNames = mapOf(/#n(\d+)/g, (i) => names[i]);
    const ExpressionAttributeValues = mapOf(/:v(\d+)/g, (i) => marshalValue(values[i]));
    return { byHand: { [field]: text, ExpressionAttributeNames, ExpressionAttributeValues } };
  }

  const callsIn = (table) =>
    Object.entries(table).flatMap(([name, [kinds]]) => kinds.map((kind) => `${kind} ${name}`));
  return { condition, update, projection, byHand, terms: callsIn(TERMS), actions: callsIn(ACTIONS) };
}
