import assert from 'node:assert/strict';
import { join } from 'node:path';
import ts from 'typescript';
import { test } from 'uvu';
import { consumer } from '../support/consumer.js';

const HEAD = `import { ExpressionSpecBuilder, paths } from 'dynamodb-xspec';
interface User {
  id: string; age: number; logins: { at: number; from: string }[];
  profile: { city: string; country?: string; zip: number; geo?: { lat: number } };
}
const { S, N, attribute } = paths<User>();
`;
const file = join(consumer, 'editing.ts');
let text = '';

const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: [],
  }),
  getScriptFileNames: () => [file],
  getScriptVersion: (name) => (name === file ? text : ''),
  getScriptSnapshot: (name) =>
    ts.ScriptSnapshot.fromString(name === file ? text : (ts.sys.readFile(name) ?? '')),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});

for (const [typed, expected] of [
  ["S('profile.", ['profile.city', 'profile.country', 'profile.geo']],
  ["N('profile.", ['profile.geo', 'profile.zip']],
  ["N('profile.geo.l", ['profile.geo.lat']],
  ["S('", ['id', 'logins', 'profile']],
  ["attribute('logins[0].", ['logins[0].at', 'logins[0].from']],
  ["new ExpressionSpecBuilder<User>().addProjection('profile.geo.", ['profile.geo.lat']],
]) {
  test(`an editor completes ${typed}`, () => {
    text = `${HEAD}${typed}')`;
    const { entries } = service.getCompletionsAtPosition(file, text.length - 2, {});
    assert.deepEqual(entries.map(({ name }) => name).sort(), expected);
  });
}

test.run();
