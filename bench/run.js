// Runs the benchmarks that are named, or all. Each gets a process of its own.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const NODE_FLAGS = {
  verify: ['--import', 'tsx'],
  speed: [],
  profile: [],
  'cold-start': [],
  size: [],
  scaling: [],
  oversized: ['--max-old-space-size=128'],
  types: [],
  memory: ['--import', 'tsx', '--expose-gc'],
};

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(NODE_FLAGS)) {
  if (!NODE_FLAGS[name])
    throw new Error(`No benchmark is named ${name}. Pick from ${Object.keys(NODE_FLAGS).join(', ')}.`);
  console.log();
  execFileSync(
    process.execPath,
    [...NODE_FLAGS[name], fileURLToPath(new URL(`${name}.js`, import.meta.url))],
    { stdio: 'inherit' },
  );
}
