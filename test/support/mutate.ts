// Stryker's mutants of the core, without those that change only the wording of a message.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Instrumenter } from '@stryker-mutator/instrumenter';
import { build } from 'esbuild';
import ts from 'typescript';
import { root } from './consumer.js';

/** For each function, the positions of the arguments that only word a message. */
const WORDING_ARGUMENTS = {
  fail: [1, 2],
  misuse: [0, 1],
  refuse: [0, 1],
  syntaxError: [1, 2],
  refuseExtra: [0, 2],
  refuseExtraButPosition: [0, 2],
  refuseBytes: [0],
  refuseWrapper: [0, 1],
  requireEntries: [0],
  unexpected: [0],
  expectEnd: [0],
  checkType: [0],
  checkDistinct: [0],
  fitted: [0],
  renderCondition: [0],
  takeReading: [0],
  open: [0],
  outermost: [2],
  wholeValue: [1],
  '#check': [0],
  toOperand: [3],
};
/** Functions and variables whose only use is in a message. */
const WORDING_NAMES =
  /^(remedy\w*|find|problem|role|hint|quoted|canFold|sizes|describe|clip|named|counted|sentence|about|tooLarge|attributeSizes|numberFault|insteadOfRemove|unexpected|hintFor|\w*HINTS|TYPE_NAMES|LEGACY)$/;

function isWording(node) {
  const isProse =
    (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) && /[a-z] [a-z]/.test(node.getText());
  if (isProse) return true;
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    const callee = ts.isCallExpression(parent) && parent.expression.getText().split('.').at(-1);
    if (
      callee &&
      Object.hasOwn(WORDING_ARGUMENTS, callee) &&
      WORDING_ARGUMENTS[callee].includes(parent.arguments.indexOf(inner))
    )
      return true;
    const name = (ts.isFunctionLike(parent) || ts.isVariableDeclaration(parent)) && parent.name?.getText();
    if (name && WORDING_NAMES.test(name)) return true;
  }
  return false;
}

function nodeAt(node, start, end) {
  const inner = ts.forEachChild(node, (child) =>
    child.getStart() <= start && end <= child.getEnd() ? child : undefined,
  );
  return inner ? nodeAt(inner, start, end) : node;
}

/** The name of the top-level function, class or constant that holds a node. */
function ownerOf(node) {
  if (!ts.isSourceFile(node.parent)) return ownerOf(node.parent);
  return (node.name ?? node.declarationList?.declarations[0].name)?.getText();
}

/** The core is what the root entry's bundle holds. That leaves out the helpers that only tables use. */
export async function mutateCore() {
  const { metafile, outputFiles } = await build({
    entryPoints: ['src/index.ts'],
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  const files = Object.keys(metafile.inputs)
    .sort()
    .map((file) => join(root, file))
    .map((name) => ({ name, content: readFileSync(name, 'utf8'), mutate: true }));
  const silent = { debug() {}, info() {}, isDebugEnabled: () => false };
  const made = await new Instrumenter(silent).instrument(files, {
    plugins: null,
    excludedMutations: [],
    ignorers: [],
  });
  const trees = new Map(
    files.map(({ name, content }) => [
      name,
      ts.createSourceFile(name, content, ts.ScriptTarget.ES2022, true),
    ]),
  );
  const mutants = made.mutants.flatMap((mutant) => {
    const tree = trees.get(mutant.fileName);
    const [start, end] = [mutant.location.start, mutant.location.end].map(({ line, column }) =>
      tree.getPositionOfLineAndCharacter(line, column),
    );
    const node = nodeAt(tree, start, end);
    const isInCore = new RegExp(`(function|var) ${ownerOf(node)}\\d*\\b`).test(outputFiles[0].text);
    return isInCore && !isWording(node) ? [{ ...mutant, original: tree.text.slice(start, end) }] : [];
  });
  return { sources: new Map(made.files.map(({ name, content }) => [name, content])), mutants };
}
