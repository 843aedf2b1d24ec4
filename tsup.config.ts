import { appendFileSync } from 'node:fs';
import { defineConfig } from 'tsup';

const entry = { index: 'src/index.ts', sdk: 'src/sdk/index.ts' };

/** Rollup writes a re-export as a fixed getter, which a test's spy or automatic mock could not replace. */
const PLAIN_EXPORTS =
  "module.exports = Object.defineProperty({ ...exports }, '__esModule', { value: true });\n";

export default defineConfig({
  entry,
  format: ['esm', 'cjs'],
  target: 'es2022',
  // A user who imports tables alone must be able to name the core's types in their own declarations.
  dts: { banner: "import 'dynamodb-xspec';" },
  clean: true,
  // This puts the limits in place as numbers, which a user's bundler cannot do once they are variables. Names stay.
  minifySyntax: true,
  // Both entries must load one copy of the model, or each would have its own XspecError.
  splitting: true,
  // This makes Rollup write the CommonJS files. Without it, tsup uses a transform that mistakes
  // `this.#table = x` for a write to the export `table`.
  treeshake: true,
  async onSuccess() {
    for (const name of Object.keys(entry)) appendFileSync(`dist/${name}.cjs`, PLAIN_EXPORTS);
  },
});
