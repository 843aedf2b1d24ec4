// What typed paths cost the compiler, by tsc --extendedDiagnostics.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { median, tabulate, times } from './measure.js';
import { electroService, xspecService } from './service-types.js';
import { sixActions } from './six-actions.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Eight levels of 200 fields each, every one of which also leads back to the top. */
function wide(typed) {
  const fields = times(200, (i) => `f${i}: ${['string', 'number', 'string[]', 'Set<string>'][i % 4]};`).join(
    ' ',
  );
  const levels = times(
    8,
    (i) => `interface L${i} { ${fields} top?: L0; all: L0[]; ${i < 7 ? `next: L${i + 1};` : ''} }`,
  );
  const calls = times(200, (i) => {
    const path = `'${['', 'top.', 'all[1].'][i % 3]}${'next.'.repeat((i >> 2) % 8)}f${i}'`;
    return `builder.addUpdate(${[`S(${path}).set('x')`, `N(${path}).add(1)`, `L(${path}).append('x')`, `SS(${path}).delete('x')`][i % 4]});`;
  });
  return [
    "import * as xspec from 'dynamodb-xspec';",
    ...levels,
    `const { S, N, L, SS } = xspec${typed ? '.paths<L0>()' : ''};`,
    `const builder = new xspec.ExpressionSpecBuilder${typed ? '<L0>' : ''}();`,
    ...calls,
  ].join('\n');
}

const sources = {
  'six actions': sixActions,
  'a service': xspecService,
  'the service in ElectroDB': electroService,
  '200 calls, typed': wide(true),
  '200 calls, untyped': wide(false),
};
const file = here('.scratch/types.ts');
mkdirSync(here('.scratch'), { recursive: true });

function check(source) {
  writeFileSync(file, source);
  const flags =
    '--noEmit --strict --skipLibCheck --target es2022 --module nodenext --types node --extendedDiagnostics'.split(
      ' ',
    );
  const output = execFileSync(
    process.execPath,
    [here('../node_modules/typescript/bin/tsc'), ...flags, file],
    { encoding: 'utf8' },
  );
  return tabulate(['Instantiations', 'Check time', 'Total time'], (name) =>
    Number(new RegExp(`${name}: +([\\d.]+)`).exec(output)[1]),
  );
}

const runs = times(5, () => tabulate(Object.keys(sources), (name) => check(sources[name])));
console.log('Type checking, median of five, in seconds');
console.table(
  tabulate(Object.keys(sources), (name) =>
    tabulate(Object.keys(runs[0][name]), (figure) => median(runs.map((run) => run[name][figure]))),
  ),
);
