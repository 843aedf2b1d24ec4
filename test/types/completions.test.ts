import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'uvu';
import { consumer } from '../support/consumer.js';
import { editorOn } from './editor/service.js';

const HEAD = `import { ExpressionSpecBuilder, paths } from 'dynamodb-xspec';
interface User {
  id: string; age: number; logins: { at: number; from: string }[];
  profile: { city: string; country?: string; zip: number; geo?: { lat: number } };
}
const { S, N, attribute } = paths<User>();
`;
const editor = editorOn(join(consumer, 'editing.ts'));

for (const [typed, expected] of [
  ["S('profile.", ['profile.city', 'profile.country', 'profile.geo']],
  ["N('profile.", ['profile.geo', 'profile.zip']],
  ["N('profile.geo.l", ['profile.geo.lat']],
  ["S('", ['id', 'logins', 'profile']],
  ["attribute('logins[0].", ['logins[0].at', 'logins[0].from']],
  ["new ExpressionSpecBuilder<User>().addProjection('profile.geo.", ['profile.geo.lat']],
]) {
  test(`an editor completes ${typed}`, () => {
    const text = `${HEAD}${typed}')`;
    assert.deepEqual(editor.completions(text, text.length - 2).sort(), expected);
  });
}

test('an editor completes the object of a query, and the name of its index', () => {
  const start = `${HEAD}import { table } from 'dynamodb-xspec/sdk';
    table<User>(null as never, '').compose({ pk: 'U#{id}' }).key('pk').index('byAge', 'age').query(`;
  assert.deepEqual(
    editor
      .completions(`${start}{  })`, start.length + 2)
      .filter((name) => ['id', 'pk', 'age'].includes(name))
      .sort(),
    ['id', 'pk'],
  );
  const text = `${start}{ age: 1 }, { index: '' })`;
  assert.deepEqual(editor.completions(text, text.length - 4), ['byAge']);
});

test.run();
