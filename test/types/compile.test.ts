// Compiles the files in cases/ and released/ against the packed declarations. A line under @ts-expect-error must not compile.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { sixActions } from '../../bench/six-actions.js';
import { consumer, root, STRICT, tsc, writeFiles } from '../support/consumer.js';
import { times } from '../support/expect.js';

const folder = join(consumer, 'cases');
for (const name of ['cases', 'released']) cpSync(join(root, 'test/types', name), folder, { recursive: true });

for (const compiler of ['typescript-5.4', 'typescript', 'typescript-latest']) {
  for (const stricter of [false, true]) {
    test(`the cases hold on ${compiler}, ${stricter ? 'with' : 'without'} the stricter flags`, () => {
      const compilerOptions = {
        ...STRICT,
        exactOptionalPropertyTypes: stricter,
        noUncheckedIndexedAccess: stricter,
        declaration: true,
        emitDeclarationOnly: true,
        outDir: '../declarations',
      };
      const { status, output } = tsc(compiler, folder, { compilerOptions });
      assert.equal(status, 0, output);
    });
  }
}

test('the first line of an error gives its reason, on a type inferred from Zod too', () => {
  const mistakes = {
    "S('age')": 'age is a number (N), not a string (S)',
    "S('profile.cty')": '"profile.city"',
    "S('status').set('c')": 'ValueFor<"status", "a" | "b"',
    "N('age').remove()": 'age is required, so it cannot be removed',
    "remove('age')": 'age is required, so it cannot be removed',
    'setAll({ at: new Date() })': 'DynamoDB cannot store this field',
    "users.query(S('id').eq(''), { index: 'nope' })": 'declare it with index()',
    "users.index('byAge', 'age').scan({ index: 'nope' })": 'declare it with index()',
    "users.use(versioned('status'))": 'must be a number, to be a version',
    "keyed.get({ id: '' })": 'KeyBy<{ id: string; status: ',
    "keyed.get({ team: '', status: 'a' })": "'team' does not exist in type 'KeyBy<",
    "keyed.query({ age: 1 }, { index: 'gsi' })": 'QueryMustHave<"age" | "field0"',
    "keyed.query({ id: '' }, { index: 'gsi' })": 'these are the inputs of the table key',
    "keyed.query({ field1: '' }, { index: 'gsi' })": "'field1' does not exist in type 'QueryMustHave<",
    "keyed.derive('x', ['id'], ({ age }) => age)":
      "Property 'age' does not exist on type '{ readonly id: string; }'",
    "users.compose({ g: 'A#{nope}' })": 'nope is not an attribute of this item',
    "users.compose({ g: 'A#{at}' })": 'at is not stored as a string, a number or a boolean',
    "users.compose({ g: 'A#{id:8}' })": 'id is not stored as a number',
    "users.compose({ g: '{id}{age}' })": 'two parts need text between them',
    "keyed.compose({ g: '{pk}' })": 'pk is derived, so name its inputs instead',
    "users.derive('field0', [], () => '').derive('g', ['field0'], () => '')":
      'field0 is derived, so name its inputs instead',
    'users.defaults({ age: 1, agee: 1 })': 'agee is not an attribute of this item',
    "users.patch({ id: '' }, { leftAt: null })":
      'null removes a field, and this one is required; to store null, pass keepNulls',
    "users.patch({ id: '' }, { profile: { cty: '' } })": "Did you mean to write 'city'",
  };
  const head = `import { paths } from 'dynamodb-xspec'; import { table, versioned } from 'dynamodb-xspec/sdk'; import { z } from 'zod';
    const schema = z.object({ id: z.string(), status: z.enum(['a', 'b']), age: z.number(), at: z.date(), leftAt: z.date().nullable(), profile: z.object({ city: z.string() }), ${times(20, (i) => `field${i}: z.string()`)} });
    type User = z.infer<typeof schema>; const { S, N, remove, setAll } = paths<User>(); const users = table<User>(null as never, '').key('id'); const keyed = table<User>(null as never, '').derive('pk', ['id'], ({ id }) => id).derive('sk', ['status'], ({ status }) => status).key('pk', 'sk').derive('gsi', ['age', 'field0'], ({ age, field0 }) => age + field0).index('gsi', 'gsi');`;
  const wrong = join(consumer, 'mistakes');
  writeFiles(wrong, { 'wrong.ts': [head, ...Object.keys(mistakes)].join(';\n') });
  const lines = tsc('typescript', wrong, { compilerOptions: { ...STRICT, noEmit: true } }).output.split('\n');
  for (const [i, reason] of Object.values(mistakes).entries()) {
    const first = lines.find((line) => line.startsWith(`wrong.ts(${i + 4},`));
    assert.ok(first?.includes(reason), `${reason}\n${first}`);
  }
});

test('a usual mistake in a call of a table gets a short error that says what to do', () => {
  const mistakes = {
    "orders.query({ user: '', id: '' })": 'give placedAt too',
    "orders.query({ shop: '', cents: 1 }, { index: 'gsi1' })": 'give status too',
    "orders.query({ shop: '' })": "pass { index: 'gsi1' }",
    "orders.query({ user: '' }, { index: 'gsi1' })": 'leave the option index out',
    "users.update({ user: '' }, { org: '' })": 'use patch()',
    "users.tx.update({ user: '' }, { org: '' })": 'use patch()',
  };
  const wrong = join(consumer, 'short');
  const head =
    "import { orders, users } from '../cases/composed.js'; import { table } from 'dynamodb-xspec/sdk'";
  const keyless = `table<{ user: string; id: string }>(null as never, '').compose({ pk: '{user}', sk: '{id}' }).key('pk', 'sk').get({ user: '' })`;
  writeFiles(wrong, { 'wrong.ts': [head, ...Object.keys(mistakes), keyless].join(';\n') });
  const errors = tsc('typescript', wrong, { compilerOptions: { ...STRICT, noEmit: true } }).output.split(
    /^(?=wrong)/m,
  );
  for (const [i, reason] of Object.values(mistakes).entries())
    assert.ok(errors[i].includes(reason) && errors[i].length < 300, `${reason}\n${errors[i]}`);
  assert.match(errors.at(-1), /Property 'id' is missing/);
});

test('without strict, a type whose fields are all optional keeps their types', () => {
  const loose = join(consumer, 'loose');
  cpSync(join(folder, 'model.ts'), join(loose, 'model.ts'));
  writeFiles(loose, {
    'use.ts': `import type { Projected } from 'dynamodb-xspec'; import { isoDate, table } from 'dynamodb-xspec/sdk'; import { is } from './model.js';
      interface User { id?: string; n?: number; at?: Date; m?: { a?: { b?: boolean } }; l?: { at?: number }[]; meta?: unknown }
      const users = table<User>(null, '').convert({ at: isoDate }).key('id').index('byN', 'n', undefined, { holds: [] });
      const found = await users.get({ id: '' }, { projection: ['n', 'at', 'm.a.b', 'l[0].at', 'meta.x'] });
      is<number>()(found.n); is<Date>()(found.at); is<boolean>()(found.m.a.b); is<number>()(found.l[0].at); is<unknown>()(found.meta);
      is<number>()((await users.scan({ projection: ['n'] }).first()).n);
      is<number>()((await users.scan({ index: 'byN' }).first()).n);
      is<User['n']>()((await users.patch({ id: '' }, { n: 1 })).n);
      users.derive('twice', ['n'], ({ n }) => n * 2);
      is<Record<string, unknown>>()({} as Projected<unknown, 'n'>); is<Record<string, unknown>>()({} as Projected<any, 'n'>);`,
  });
  for (const compiler of ['typescript-5.4', 'typescript', 'typescript-latest']) {
    const { status, output } = tsc(compiler, loose, {
      compilerOptions: { ...STRICT, strict: false, noEmit: true },
    });
    assert.equal(status, 0, `${compiler}: ${output}`);
  }
});

test("the declarations pass the compiler's own check of libraries", () => {
  const checked = join(consumer, 'libraries');
  writeFiles(checked, { 'use.ts': "export * from 'dynamodb-xspec'; export * from 'dynamodb-xspec/sdk';" });
  for (const compiler of ['typescript-5.4', 'typescript', 'typescript-latest']) {
    const { output } = tsc(compiler, checked, {
      compilerOptions: { ...STRICT, skipLibCheck: false, noEmit: true },
    });
    assert.doesNotMatch(output, /dynamodb-xspec|use\.ts/, compiler);
  }
});

test('the six-action update takes under 4,000 instantiations', () => {
  const costed = join(consumer, 'cost');
  writeFiles(costed, { 'update.ts': sixActions });
  const { output } = tsc('typescript', costed, {
    compilerOptions: { ...STRICT, noEmit: true, extendedDiagnostics: true },
  });
  const count = Number(/Instantiations: +(\d+)/.exec(output)[1]);
  assert.ok(count < 4000 && !output.includes('error'), output);
});

test.run();
