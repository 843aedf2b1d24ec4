import { defineConfig } from 'tsup';

export default defineConfig({
  entry: { index: 'src/index.ts', sdk: 'src/sdk/index.ts' },
  format: ['esm', 'cjs'],
  target: 'es2022',
  // A user who imports tables alone must be able to name the core's types in their own declarations.
  dts: { banner: "import type {} from 'dynamodb-xspec';" },
  clean: true,
  // Both entries must load one copy of the model, or each would have its own XspecError.
  splitting: true,
});
