import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** What a user's bundler makes of `source`, which is resolved from this folder. */
export async function bundle(source, options = {}) {
  const { outputFiles } = await build({
    stdin: { contents: source, resolveDir: here('.') },
    alias: { 'dynamodb-xspec': here('../dist/index.js'), 'dynamodb-xspec/sdk': here('../dist/sdk.js') },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}

/** The gzipped bytes of the six-action update. The SDK is left out, as Lambda provides it. */
export async function bundleSize(library) {
  const code = await bundle(`export { update } from './libraries/${library}.js';`, {
    external: ['@aws-sdk/*'],
  });
  return gzipSync(code, { level: 9 }).length;
}
