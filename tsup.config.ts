import { defineConfig } from 'tsup';

export default defineConfig({
  entry: { index: 'src/index.ts', sdk: 'src/sdk/index.ts' },
  format: ['esm', 'cjs'],
  target: 'es2022',
  dts: true,
  clean: true,
  // Both entries must load one copy of the model, or each would have its own XspecError.
  splitting: true,
  // Inlines the limits, which a bundler that reads the built files would not.
  minifySyntax: true,
  esbuildOptions(options) {
    // The fields of nodes. Their short names are fixed, so that both formats can read each other's nodes.
    options.mangleCache = {
      kind: 'k',
      data: 'd',
      type: 't',
      depth: 'e',
      nameSize: 'n',
      operators: 'o',
      identity: 'i',
      inside: 's',
      via: 'v',
    };
    options.mangleProps = new RegExp(`^(${Object.keys(options.mangleCache).join('|')})$`);
  },
});
