// Installs Java for DynamoDB Local with the system's package manager, unless it is there already.
import { spawnSync } from 'node:child_process';
import { hasJava } from './java.js';

const asRoot = (command) => (process.getuid?.() === 0 ? command : `sudo ${command}`);

const COMMANDS = {
  'apt-get': ['apt-get update', 'apt-get install --yes --no-install-recommends default-jre-headless'].map(
    asRoot,
  ),
  dnf: [asRoot('dnf install --assumeyes java-21-openjdk-headless')],
  zypper: [asRoot('zypper --non-interactive install java-21-openjdk-headless')],
  pacman: [asRoot('pacman --sync --noconfirm jre-openjdk-headless')],
  apk: [asRoot('apk add openjdk17-jre-headless')],
  brew: ['brew install --cask temurin'],
};

function succeeds(command) {
  console.log(`DynamoDB Local needs Java, so this runs: ${command}`);
  const [program, ...args] = command.split(' ');
  return spawnSync(program, args, { stdio: 'inherit' }).status === 0;
}

if (!hasJava()) {
  const manager = Object.keys(COMMANDS).find((name) => !spawnSync(name, ['--version']).error);
  if (!COMMANDS[manager]?.every(succeeds) || !hasJava()) {
    console.error(
      'Java could not be installed. Install a Java runtime of version 17 or later, and put it on the PATH.',
    );
    process.exit(1);
  }
}
