// What the tests can run on: the source, or the packed library as `import` or `require` loads it.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root, STRICT, tsc, writeFiles } from './consumer.js';

const urlOf = (...parts) => pathToFileURL(join(...parts)).href;
const ENTRIES = { core: 'dynamodb-xspec', sdk: 'dynamodb-xspec/sdk' };

/** Copies the packed examples to `folder` and compiles them. Those with a top-level `await` cannot be CommonJS. */
export function compileExamples(consumer, target, folder, options) {
  cpSync(join(consumer, 'node_modules/dynamodb-xspec/examples'), folder, { recursive: true });
  writeFiles(folder, { 'package.json': { type: target === 'esm' ? 'module' : 'commonjs' } });
  const exclude = target === 'esm' ? [] : ['demo.ts', 'backfill'];
  return tsc('typescript', folder, { compilerOptions: { ...STRICT, ...options }, exclude });
}

/** A module that looks each function up whenever it is called, as code that tsc compiles to CommonJS does. */
function throughRequire(consumer, entry) {
  const exported = Object.entries(createRequire(join(consumer, 'index.js'))(entry));
  const isFunction = (value) => typeof value === 'function' && !`${value}`.startsWith('class');
  return [
    "import { createRequire } from 'node:module';",
    `const library = createRequire(import.meta.url)('${entry}');`,
    ...exported.map(([name, value]) =>
      isFunction(value)
        ? `export const ${name} = (...all) => library.${name}(...all);`
        : `export const ${name} = library.${name};`,
    ),
  ].join('\n');
}

/** The URLs that redirect.ts needs for a target. `consumer` is a project that has the library installed. */
export function redirectsFor(target, consumer) {
  if (target === 'source')
    return { [ENTRIES.core]: urlOf(root, 'src/index.ts'), [ENTRIES.sdk]: urlOf(root, 'src/sdk/index.ts') };

  const folder = join(consumer, `target-${target}`);
  // The examples' types are checked by a test of their own.
  const { status, output } = compileExamples(consumer, target, join(folder, 'examples'), {
    noCheck: true,
    outDir: 'out',
  });
  assert.equal(status, 0, output);
  const redirects = { examples: urlOf(folder, 'examples/out') };
  for (const [file, entry] of Object.entries(ENTRIES)) {
    writeFiles(folder, {
      [`${file}.js`]: target === 'esm' ? `export * from '${entry}';` : throughRequire(consumer, entry),
    });
    redirects[entry] = urlOf(folder, `${file}.js`);
  }
  return redirects;
}
