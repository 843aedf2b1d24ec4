// Gives each user of one segment a `searchName`. main.ts starts one of these for each segment.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { isXspecError } from 'dynamodb-xspec';
import { table } from 'dynamodb-xspec/sdk';

interface User {
  id: string;
  name: string;
}

interface Progress {
  readonly cursor: string | undefined;
  readonly scanned: number;
  readonly done: boolean;
}

const [tableName = '', folder = '', ...numbers] = process.argv.slice(2);
const [segment = 0, segments = 1, unitsPerSecond] = numbers.map(Number);
const users = table<User>(new DynamoDBClient({}), tableName, { numbers: 'rounded' })
  .key('id')
  .derive('searchName', ['name'], ({ name }) => name.toLowerCase());
const file = join(folder, `${segment}-of-${segments}.json`);

// A worker must not outlive a run that was killed, or the next run would share its segment.
process.on('disconnect', () => process.exit(1));

/** A rename is atomic, so a kill leaves either the old progress or the new. */
function save(progress: Progress): void {
  writeFileSync(`${file}.new`, JSON.stringify(progress));
  renameSync(`${file}.new`, file);
}

/** `modify` mends derived attributes. It is safe to repeat, as it must be: a killed worker does its last page again. */
async function fill(user: User): Promise<void> {
  try {
    await users.modify(users.keyOf(user), () => {});
  } catch (error) {
    const wasDeleted = isXspecError(error, 'item-missing');
    if (!wasDeleted) throw error;
  }
}

let progress: Progress = existsSync(file)
  ? JSON.parse(readFileSync(file, 'utf8'))
  : { cursor: undefined, scanned: 0, done: false };
console.log(`segment ${segment}: starting after ${progress.scanned} items`);

if (!progress.done) {
  const filter = users.paths.S('searchName').notExists();
  // The rate holds for the scan. The writes are made one at a time.
  const results = users.scan({
    segment,
    segments,
    filter,
    pageSize: 25,
    unitsPerSecond,
    cursor: progress.cursor,
  });
  for await (const { items, cursor, scannedCount } of results.pages()) {
    for (const user of items) await fill(user);
    // The cursor is saved after the page's work, never before it.
    progress = { cursor, scanned: progress.scanned + scannedCount, done: cursor === undefined };
    save(progress);
    console.log(`segment ${segment}: ${progress.scanned} items scanned`);
  }
}
process.exit(0);
