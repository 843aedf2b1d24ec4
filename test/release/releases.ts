// Every released commit, oldest first. At a release, add its commit here, and empty the lists in differences.ts.
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { root, run, temporaryFolder } from '../support/consumer.js';

export const RELEASES = ['73c676e', '921eb91', '615cfea', '21a8532', '21f2f8d'];
export const LAST_RELEASE = RELEASES.at(-1);

/** A folder with the files of a commit, which uses this project's packages. */
export function checkOut(commit) {
  if (run('git', ['cat-file', '-e', `${commit}^{commit}`]).status !== 0)
    throw new Error(
      `This clone lacks the release ${commit}. Get its history with \`git fetch --unshallow\`.`,
    );
  const folder = temporaryFolder();
  const input = execFileSync('git', ['archive', commit], { cwd: root, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x', '-C', folder], { input });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}
