// The language service of TypeScript, on one file that is being edited.
import ts from 'typescript';

/** `options` are further compiler options. Each function takes the file's whole text. */
export function editorOn(file, options = {}) {
  let current = '';
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({
      strict: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.NodeNext,
      skipLibCheck: true,
      types: [],
      ...options,
    }),
    getScriptFileNames: () => [file],
    getScriptVersion: (name) => (name === file ? current : ''),
    getScriptSnapshot: (name) =>
      ts.ScriptSnapshot.fromString(name === file ? current : (ts.sys.readFile(name) ?? '')),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const editing =
    (ask) =>
    (text, ...rest) => {
      current = text;
      return ask(...rest);
    };
  return {
    completions: editing((at) =>
      service.getCompletionsAtPosition(file, at, {}).entries.map(({ name }) => name),
    ),
    /** The signature that a hover shows, without its doc comment. */
    hover: editing((at) => ts.displayPartsToString(service.getQuickInfoAtPosition(file, at).displayParts)),
    errors: editing(() =>
      [...service.getSyntacticDiagnostics(file), ...service.getSemanticDiagnostics(file)].map(
        ({ start, length, messageText }) => ({
          start,
          blamed: current.slice(start, start + length),
          message: ts.flattenDiagnosticMessageText(messageText, '\n'),
        }),
      ),
    ),
  };
}
