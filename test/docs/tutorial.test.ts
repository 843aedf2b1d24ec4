// Follows the tutorial with the packed library: saves its files, runs its commands, and compares what they print.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'uvu';
import { consumer, root, succeed, writeFiles } from '../support/consumer.js';

test('the tutorial does what it says', () => {
  const text = readFileSync(join(root, 'docs/tutorial.md'), 'utf8');
  const folder = join(consumer, 'shop');
  const env = {
    PATH: join(root, 'node_modules/.bin') + delimiter + process.env.PATH,
    AWS_DEFAULTS_MODE: 'standard',
  };
  const outputs = [];
  for (const [, language, file, content] of text.matchAll(/^```(\w+)(?: title="(.*?)")?\n(.*?)^```/gms)) {
    if (file) writeFiles(folder, { [file]: content });
    if (language === 'text') assert.equal(outputs.at(-1), content);
    // The tests use no network, so the packages are there already.
    for (const [, command] of language === 'sh' ? content.matchAll(/^npx (.*)/gm) : []) {
      const [program, ...args] = command.split(' ');
      outputs.push(succeed(program, args, folder, env, 60_000));
    }
  }
  assert.equal(outputs.length, 5);
  assert.match(outputs.at(-1), /pass 1/);
});

test.run();
