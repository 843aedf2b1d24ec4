// Runs the benchmarks that are named, or all. Each gets a process of its own.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const NODE_FLAGS = {
  verify: ['--import', 'tsx'],
  calls: [],
  service: [],
  access: ['--import', 'tsx'],
  'order-lines': ['--import', 'tsx'],
  'profile-calls': [],
  handler: [],
  rate: ['--import', 'tsx'],
  speed: [],
  profile: [],
  'cold-start': [],
  size: [],
  scaling: [],
  oversized: ['--max-old-space-size=128'],
  types: [],
  memory: ['--import', 'tsx', '--expose-gc'],
};

// The peers bring a copy of the SDK. Without it they find the project's, so that all contenders run the same code.
rmSync(new URL('node_modules/@aws-sdk', import.meta.url), { recursive: true, force: true });
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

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
