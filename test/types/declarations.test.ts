// A user's library may export anything that it takes from this one, and the compiler must then be able to name its type.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import * as core from 'dynamodb-xspec';
import * as sdk from 'dynamodb-xspec/sdk';
import { test } from 'uvu';
import { promised } from '../package/promised.js';
import { consumer, STRICT, tsc, writeFiles } from '../support/consumer.js';

/** A type that cannot be named is written out, and a recursive one then never ends. */
const TIME_LIMIT_MS = 120_000;

function membersOf(object) {
  const own = object && object !== Object.prototype ? Object.getOwnPropertyNames(object) : undefined;
  return own ? [...new Set([...own, ...membersOf(Object.getPrototypeOf(object))])] : [];
}

/** Exports each member of an expression, as it is and bound. `sample` is such an object at run time. */
function detached(expression, sample) {
  const methods = membersOf(sample).filter(
    (name) => !/^(constructor|Expression|toJSON)/.test(name) && typeof sample[name] === 'function',
  );
  const id = expression.replace(/\W/g, '');
  return [
    `export const ${id}Itself = ${expression};`,
    ...methods.map((name) => `export const ${id}_${name} = ${expression}.${name};`),
    ...methods.map((name) => `export const ${id}_${name}Bound = ${expression}.${name}.bind(${expression});`),
  ];
}

const unkeyed = sdk.table({ config: {}, send() {} }, 'users');
const keyed = unkeyed.key('id');
const kinds = sdk.collection({ users: keyed.only('type', 'a') });
const ofTable = (name) => [
  ...detached(name, keyed),
  ...detached(`${name}.tx`, keyed.tx),
  ...detached(`${name}.paths`, keyed.paths),
  ...detached(`${name}.scan()`, keyed.scan()),
];
const USER = `export interface User { id: string; type: 'a' | 'b'; at: Date; n: number; tags: Set<string>; l: string[]; m?: Tree; byDay: Record<string, number> }
  export interface Tree { parent?: Tree }`;
const codes = promised().flatMap((line) => /^index XspecErrorCode (.*)/.exec(line)?.[1] ?? []);

// Each imports one entry alone, since the compiler looks for a name in what a file imports.
const FILES = {
  'core.ts': [
    "import * as x from 'dynamodb-xspec';",
    USER,
    ...Object.keys(core).map((name) => `export const ${name} = x.${name};`),
    'const [typed, builder, tracker] = [x.paths<User>(), new x.ExpressionSpecBuilder<User>(), x.track({} as User)];',
    "const [text, number, list, map, set] = [typed.S('id'), typed.N('n'), typed.L('l'), typed.M('m'), typed.SS('tags')];",
    ...detached('typed', core.paths()),
    ...detached('builder', new core.ExpressionSpecBuilder()),
    ...detached('tracker', core.track({})),
    ...['text', 'number', 'list', 'map', 'set'].flatMap((name) => [
      `export const ${name}Parts = { ...${name} };`,
    ]),
    `export const generic = <T>(of: x.Paths<T>, by: x.ExpressionSpecBuilder<T>) => ({ ...of, add: by.addUpdate, one: by.addProjection, all: by.addProjections });`,
    'export const anyError = (e: unknown) => (e instanceof x.XspecError ? e : undefined);',
    ...codes.map(
      (code, i) =>
        `export const is${i} = (e: unknown) => (e instanceof x.XspecError && e.code === ${code} ? e : undefined);`,
    ),
  ],
  'tables.ts': [
    "import * as x from 'dynamodb-xspec/sdk';",
    USER,
    ...Object.keys(sdk).map((name) => `export const ${name} = x.${name};`),
    "const start = x.table<User>(null as never, 'users');",
    "const [plain, untyped] = [start.key('id'), x.table(null as never, 'users').key('id')];",
    `const rich = start.convert({ at: x.isoDate }).derive('pk', ['id'], ({ id }) => id).key('pk', 'at')
      .derive('gsi', ['n'], ({ n }) => n || undefined).index('byN', 'gsi', 'id', { holds: ['n'] })
      .use(x.versioned('n')).only('type', 'a').expiring('n');`,
    'const coded = plain.codec({ encode: ({ user }: { user: User }) => user, decode: (user) => ({ user }) });',
    'declare const short: x.TableOf<User, { id: string }>;',
    `const composed = start.convert({ at: x.isoDate }).compose({ pk: 'A#{id}', sk: '{type}#{at}' }).key('pk', 'sk').only('type', 'a').defaults({ n: 1 }).hideDerived();`,
    'const both = x.collection({ composed, rich });',
    ...detached('both', kinds),
    ...detached('both.scan()', kinds.scan()),
    ...detached('start', unkeyed),
    ...['plain', 'untyped', 'rich', 'coded', 'composed'].flatMap(ofTable),
    'export const shortParts = { ...short, ...short.tx, get: short.get, patch: short.patch, query: short.query };',
    `export const generic = <T extends { id: string }>(items: x.Table<T, 'id'>) => ({ ${Object.keys(keyed).map((name) => `${name}: items.${name}`)}, actions: { ...items.tx } });`,
    'export const forward = (...all: Parameters<typeof rich.patch>) => rich.patch(...all);',
  ],
};

for (const compiler of ['typescript-5.4', 'typescript', 'typescript-latest']) {
  for (const [file, lines] of Object.entries(FILES)) {
    test(`whatever ${file} exports gets a declaration on ${compiler}`, () => {
      const folder = join(consumer, `exports-${compiler}-${file}`);
      writeFiles(folder, { [file]: lines.join('\n') });
      const compilerOptions = { ...STRICT, declaration: true, emitDeclarationOnly: true, outDir: 'out' };
      const emitted = tsc(compiler, folder, { compilerOptions, files: [file] }, TIME_LIMIT_MS);
      assert.equal(emitted.status, 0, emitted.output || 'It did not finish in time');

      const out = join(folder, 'out');
      const text = readFileSync(join(out, readdirSync(out)[0]), 'utf8');
      assert.deepEqual(text.match(/.*\bany\b.*/g), null);
      // As a source file, it is checked.
      renameSync(join(out, readdirSync(out)[0]), join(out, 'again.ts'));
      const again = tsc(compiler, out, { compilerOptions: { ...STRICT, noEmit: true } }, TIME_LIMIT_MS);
      assert.equal(again.status, 0, again.output);
    });
  }
}

test.run();
