import { spawnSync } from 'node:child_process';

/** Whether the PATH has a Java that can run DynamoDB Local. */
export function hasJava() {
  const { stderr } = spawnSync('java', ['-version'], { encoding: 'utf8' });
  return Number(/version "(\d+)/.exec(stderr ?? '')?.[1]) >= 17;
}
