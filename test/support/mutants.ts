// `npm run test:mutants`: runs the core's properties alone against a seeded sample of mechanical mutants.
// CONTRIBUTING.md has the method. Stryker makes the mutants. Its own runner would repeat every property for each of them.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, relative } from 'node:path';
import { build } from 'esbuild';
import { root } from './consumer.js';
import { diceFor } from './dice.js';
import { startLocal } from './local.js';
import { mutateCore } from './mutate.js';

const seed = Number(process.env.XSPEC_MUTANT_SEED ?? 1);
const size = Number(process.env.XSPEC_MUTANTS ?? 100);
/** Parts of the places to mutate, such as `diff.ts` or `diff.ts:64`. By default, the whole core. */
const filters = process.argv.slice(2);
/** A mutant that takes this many times as long as the original is in an endless loop. */
const PATIENCE = 3;

const folder = join(root, 'node_modules/.cache/mutants');
const program = join(folder, 'properties.mjs');

/** Bundles the properties with the core, in which an environment variable switches one mutant on. */
async function bundle(sources) {
  const files = readdirSync(join(root, 'test'), { recursive: true }).filter((file) =>
    /^(builder|changes|evaluate|parse)\/.*\.property\.test\.ts$/.test(file),
  );
  const imports = files.sort().map((file) => `import './test/${file}';`);
  mkdirSync(folder, { recursive: true });
  await build({
    stdin: {
      contents: `${imports.join('')} import { report } from 'uvu'; await report();`,
      resolveDir: root,
    },
    alias: {
      uvu: './test/support/mutant-runner.ts',
      'dynamodb-xspec': './src/index.ts',
      'dynamodb-xspec/sdk': './src/sdk/index.ts',
    },
    plugins: [
      {
        name: 'mutants',
        setup: ({ onLoad }) =>
          onLoad({ filter: /\.ts$/ }, ({ path }) => ({
            contents: sources.get(path) ?? readFileSync(path),
            loader: 'ts',
          })),
      },
    ],
    absWorkingDir: root,
    bundle: true,
    // The package says that it has no side effects, which would drop the test files.
    ignoreAnnotations: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    outfile: program,
    logLevel: 'error',
  });
}

/** Resolves to the runner's report, or to `undefined` if it crashed or ran out of time. */
async function run(port, settings, timeout) {
  const env = { ...process.env, XSPEC_LOCAL_PORT: port, ...settings };
  const runner = fork(program, {
    env,
    execArgv: ['--max-old-space-size=1024'],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    timeout,
    killSignal: 'SIGKILL',
  });
  let report: unknown;
  runner.on('message', (message) => (report = message));
  await once(runner, 'close');
  return report;
}

const { sources, mutants } = await mutateCore();
const placeOf = ({ fileName, location }) => `${relative(root, fileName)}:${location.start.line + 1}`;
const left = mutants.filter(
  (mutant) => !filters.length || filters.some((part) => `${placeOf(mutant)} `.includes(part)),
);
const { below } = diceFor(seed);
const sample = Array.from(
  { length: Math.min(size, left.length) },
  () => left.splice(below(left.length), 1)[0],
);
await bundle(sources);

const ports = await Promise.all(Array.from({ length: availableParallelism() }, startLocal));
const parts = await Promise.all(ports.map((port, i) => run(port, { XSPEC_PART: `${i} ${ports.length}` })));
const failed = parts.find((part) => !part || part.failed);
if (failed || parts.includes(undefined))
  throw new Error(`The properties fail without a mutant: ${failed?.failed}\n${failed?.stack}`);
const properties = parts.flatMap((part) => part.properties);
const reaching = ({ id }) => properties.filter(({ reached }) => reached[id]);

const survivors = [];
async function work(port) {
  while (sample.length) {
    const mutant = sample.shift();
    // A mutant in a constant runs when its module loads, and so belongs to no one property.
    const own = parts[0].atLoad.includes(mutant.id) ? properties : reaching(mutant);
    const timeout = 20_000 + PATIENCE * own.reduce((sum, { ms }) => sum + ms, 0);
    const hits = own.reduce((sum, { reached }) => sum + (reached[mutant.id] ?? 0), 0);
    const names = own.toSorted((a, b) => a.ms - b.ms).map(({ name }) => name);
    const report = names.length
      ? await run(
          port,
          {
            __STRYKER_ACTIVE_MUTANT__: mutant.id,
            XSPEC_ONLY: JSON.stringify(names),
            XSPEC_HIT_LIMIT: 10_000 + 100 * hits,
          },
          timeout,
        )
      : {};
    if (!report || report.failed) continue;
    survivors.push(mutant);
    const [was, is] = [mutant.original, mutant.replacement].map((code) =>
      code.replace(/\s+/g, ' ').slice(0, 90),
    );
    console.log(`${names.length ? 'Survived' : 'Not reached'}  ${placeOf(mutant)}  ${was}  =>  ${is}`);
  }
}
const count = sample.length;
const reached = mutants.filter((mutant) => parts[0].atLoad.includes(mutant.id) || reaching(mutant).length);
console.log(`The properties reach ${reached.length} of ${mutants.length} mutants.`);
if (process.env.XSPEC_UNREACHED)
  console.log([...new Set(mutants.filter((each) => !reached.includes(each)).map(placeOf))].join('\n'));
await Promise.all(ports.map(work));
console.log(`Seed ${seed}: ${count - survivors.length} of ${count} mutants killed.`);
process.exit(0);
