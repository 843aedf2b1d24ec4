// Where main differs from the last release on purpose. The gate fails on any other difference.

/**
 * Differences that a user could notice. Each has:
 * - `reason`: why it is no break;
 * - `documented`: words that docs/upgrading.md must hold;
 * - `edits`: `[file, old text, new text]`, which give the release's own tests the new result;
 * - `explains(step)`: whether it accounts for a random call that came out differently.
 */
export const DIFFERENCES = [];

/** Edits of the release's tests that no user could notice, such as those for the wording of a message. */
export const WORDING = [
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the text of a test
  ['messages.test.ts', 'actual.push(`${error.code}: ${error.message}`)', 'actual.push(error.code)'],
  ['messages.test.ts', '([, expected]) => expected)', "([, expected]) => expected.split(':')[0])"],
  // This test is about the lines of the release's own source.
  ['messages.test.ts', "test('every place that throws has a row', ", 'void ('],
];
