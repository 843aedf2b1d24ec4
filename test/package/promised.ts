// The names that users were promised: every export, the members of each, and the error codes with their fields.
// Nothing here takes a name off the list. That they keep their types is held by test/types/cases.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const list = new URL('api/promised.txt', import.meta.url);

export const promised = () => readFileSync(list, 'utf8').split('\n').filter(Boolean);

export function namesIn(dist) {
  const files = ['index', 'sdk'].map((entry) => [entry, join(dist, `${entry}.d.ts`)]);
  const program = ts.createProgram(
    files.map(([, file]) => file),
    { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const isOwn = ({ name, declarations = [] }) =>
    /^\w+$/.test(name) &&
    !name.startsWith('__') &&
    declarations.every((each) => each.getSourceFile().fileName.startsWith(dist));
  const membersOf = (type) =>
    type
      .getProperties()
      .filter(isOwn)
      .map(({ name }) => name);
  const names = [];
  for (const [entry, file] of files) {
    for (const symbol of checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(file)),
    )) {
      const type = checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(symbol));
      const members = type.isUnion()
        ? type.types.flatMap((each) => (each.isStringLiteral() ? `'${each.value}'` : []))
        : membersOf(type);
      names.push(`${entry} ${symbol.name}`, ...members.map((member) => `${entry} ${symbol.name} ${member}`));
    }
  }
  return [...names, ...errorFields(dist)];
}

function errorFields(dist) {
  const probe = join(dist, 'probe.ts');
  const host = ts.createCompilerHost({});
  const { readFile, fileExists } = host;
  host.fileExists = (file) => file === probe || fileExists(file);
  host.readFile = (file) =>
    file === probe
      ? "import type { XspecError } from './index.js'; export type All = XspecError;"
      : readFile(file);
  const program = ts.createProgram(
    [probe],
    { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
    host,
  );
  const checker = program.getTypeChecker();
  const [all] = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(probe)));
  return checker.getDeclaredTypeOfSymbol(all).types.flatMap((error) => {
    const code = checker.getTypeOfSymbol(error.getProperty('code')).value;
    const fields = error
      .getProperties()
      .filter(({ name }) => !['name', 'message', 'stack', 'cause', 'code'].includes(name));
    return fields.map(({ name }) => `error ${code} ${name}`);
  });
}

/** Adds what a build offers to the list. */
export function promise(dist) {
  writeFileSync(list, `${[...new Set([...promised(), ...namesIn(dist)])].sort().join('\n')}\n`);
}
