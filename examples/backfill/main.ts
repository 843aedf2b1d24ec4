// Shares a backfill between worker processes, one for each segment of the table.
//
//   node --import tsx examples/backfill/main.ts TABLE PROGRESS_FOLDER [WORKERS] [UNITS_PER_SECOND]
//
// Each worker keeps its cursor in the folder. If the run is killed, the same command goes on from there.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';

const [tableName, folder, workers = '4', unitsPerSecond = '100'] = process.argv.slice(2);
if (!tableName || !folder) throw new Error('Pass the name of the table, and a folder for the progress.');
mkdirSync(folder, { recursive: true });

const segments = Number(workers);
const share = Number(unitsPerSecond) / segments;
const exits = Array.from({ length: segments }, (_, segment) => {
  const worker = fork(
    new URL('worker.ts', import.meta.url),
    [tableName, folder, segment, segments, share].map(String),
  );
  return once(worker, 'exit');
});
const failures = (await Promise.all(exits)).filter(([code]) => code !== 0).length;
console.log(
  failures ? `${failures} of the workers failed. Run this again to go on.` : 'The backfill is done.',
);
process.exitCode = failures ? 1 : 0;
