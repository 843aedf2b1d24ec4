// Compiles released/ against the source of an earlier commit: `npm run test:release -- 615cfea`. It needs git's history.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const [commit] = process.argv.slice(2);
if (!commit) throw new Error('Name the commit of a release.');
const root = fileURLToPath(new URL('../..', import.meta.url));
// Inside the project, the old source finds the SDK.
const folder = join(root, 'node_modules/.cache/release');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
execFileSync('tar', ['-x', '-C', folder], {
  input: execFileSync('git', ['archive', commit, 'src', 'package.json'], { cwd: root, maxBuffer: 2 ** 26 }),
});

const paths = { 'dynamodb-xspec': ['./src/index.ts'], 'dynamodb-xspec/sdk': ['./src/sdk/index.ts'] };
const compilerOptions = {
  strict: true,
  target: 'ES2022',
  module: 'NodeNext',
  skipLibCheck: true,
  noEmit: true,
  paths,
};
writeFileSync(
  join(folder, 'tsconfig.json'),
  JSON.stringify({ compilerOptions, include: [join(root, 'test/types/released')] }),
);
execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '-p', folder], {
  stdio: 'inherit',
});
console.log(`The programs compile on ${commit}.`);
