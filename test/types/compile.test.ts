// Compiles the files in cases/ against the packed declarations. A line under @ts-expect-error must not compile.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { consumer, root, STRICT, tsc } from '../support/consumer.js';

const folder = join(consumer, 'cases');
cpSync(join(root, 'test/types/cases'), folder, { recursive: true });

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

test.run();
