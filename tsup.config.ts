import { defineConfig } from 'tsup';

export default defineConfig({
  entry: { index: 'src/index.ts', sdk: 'src/sdk/index.ts' },
  format: ['esm', 'cjs'],
  target: 'es2022',
  dts: true,
  clean: true,
  // Both entries must load one copy of the model, or each would have its own XspecError.
  splitting: true,
});
