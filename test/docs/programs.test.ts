// The examples as whole programs: they compile, and those that run on their own do what they say.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { table } from 'dynamodb-xspec/sdk';
import ts from 'typescript';
import { test } from 'uvu';
import { consumer, root, succeed, temporaryFolder } from '../support/consumer.js';
import { client, createTable, localEnvironment } from '../support/dynamo.js';
import { times } from '../support/expect.js';
import { compileExamples } from '../support/targets.js';

for (const target of ['esm', 'cjs']) {
  test(`the examples compile against the packed ${target} declarations`, () => {
    const { status, output } = compileExamples(consumer, target, join(consumer, `checked-${target}`), {
      noEmit: true,
    });
    assert.equal(status, 0, output);
  });
}

test('the demo prints each expression and its result', () => {
  const output = succeed('npm', ['run', 'demo']);
  assert.match(output, /UpdateExpression +ADD #0 :0 SET #1 = :1, #2 = :2/);
  assert.match(output, /Result +Refused/);
  assert.match(output, /Result +\[ \{ name: 'Green tea', stock: 2 \} \]/);
  assert.match(
    output,
    /tags: \[ 'tea' \], version: 4, address: \{ city: 'Bergen' \}, visits: \{ monday: 1 \}/,
  );
  assert.equal(output.match(/Result/g).length, 9);
});

test('the service, the repository, the parcels and the usage meter have no cast', () => {
  const folder = join(root, 'examples');
  const service = readdirSync(join(folder, 'service')).map((file) => `service/${file}`);
  const isCast = (node) =>
    ts.isAssertionExpression(node) || ts.isNonNullExpression(node) || node.kind === ts.SyntaxKind.AnyKeyword;
  const findCast = (node) => (isCast(node) ? node : ts.forEachChild(node, findCast));
  for (const file of [...service, 'repository.ts', 'parcels.ts', 'usage-meter.ts']) {
    const source = ts.createSourceFile(
      file,
      readFileSync(join(folder, file), 'utf8'),
      ts.ScriptTarget.ES2022,
      true,
    );
    assert.equal(findCast(source)?.getText(), undefined, file);
  }
});

test('a backfill that is killed goes on from its cursors, and misses no item', async () => {
  const name = await createTable(['id']);
  const users = table(client, name).key('id');
  await users.batchWrite({ put: times(600, (i) => ({ id: `${i}`, name: `User ${i}` })) });
  const command = ['--import', 'tsx', 'examples/backfill/main.ts', name, temporaryFolder(), '3', '300'];

  /** Resolves to its lines once its workers, which share its output, have ended too. */
  async function backfill(killAt) {
    const main = spawn(process.execPath, command, {
      cwd: root,
      env: { ...process.env, ...localEnvironment() },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const lines = [];
    createInterface(main.stdout).on(
      'line',
      (line) => lines.push(line) && killAt?.test(line) && main.kill('SIGKILL'),
    );
    await once(main, 'close');
    return lines.join('\n');
  }

  const missing = () => users.scan({ filter: users.paths.S('searchName').notExists() }).count();
  assert.doesNotMatch(await backfill(/: 50 items scanned/), /done/);
  assert.ok((await missing()) > 0);
  const resumed = await backfill();
  assert.match(resumed, /starting after [1-9]\d* items/);
  assert.match(resumed, /The backfill is done\.$/);
  assert.deepEqual([await missing(), (await users.get({ id: '7' })).searchName], [0, 'user 7']);
});

test.run();
