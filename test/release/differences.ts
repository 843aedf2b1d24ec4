// Where main differs from the last release on purpose. The gate fails on any other difference.
import { isDeepStrictEqual } from 'node:util';

/**
 * Differences that a user could notice. Each has:
 * - `reason`: why it is no break;
 * - `documented`: words that docs/upgrading.md must hold;
 * - `edits`: `[file, old text, new text]`, which give the release's own tests the new result;
 * - `explains(step)`: whether it accounts for a random call that came out differently.
 */
export const DIFFERENCES = [
  {
    reason:
      'An object that showed one key and had the inputs of another made a cursor that skipped or repeated items.',
    documented: '`cursorAt` of an object that shows its stored key',
    edits: [
      [
        'sdk/keys/objects.test.ts',
        'raw.scan().cursorAt(archive.keyOf(item))',
        'raw.scan().cursorAt(live.keyOf(item))',
      ],
      ['sdk/keys/objects.test.ts', 'orders.scan().cursorAt(second)', 'orders.scan().cursorAt(first)'],
    ],
  },
  {
    reason: 'A result was refused where a plain copy of it was accepted.',
    documented: '`keyOf` of a result that another table object read',
    edits: [
      [
        'sdk/keys/objects.test.ts',
        "refused('invalid-key', () => archive.keyOf(item));",
        'assert.deepEqual(archive.keyOf(item), stored);',
      ],
    ],
  },
  {
    reason: 'The write removed the only copy of an input.',
    documented: 'holds an input only inside a derived attribute',
    explains: ({ before, name }) =>
      !/query|scan|get|keyOf|delete|collection|builder/i.test(name) &&
      ((before?.gsi1pk && !before.shop) || (before?.gsi1sk && before.n === undefined)),
  },
  {
    reason: 'A default replaced a value that the application had.',
    documented: 'A default for an empty set',
    explains: ({ setup, name, edit, upsert, before }) =>
      setup.defaults &&
      ((name === 'put of a result' && edit.includes('clear')) ||
        (name.endsWith('patch') && upsert && setup.codec && before?.tier)),
  },
  {
    reason: 'The update made a second item for the same time.',
    documented: 'another spelling of a converted key',
    edits: [
      [
        'sdk/model/calls.ts',
        '    const error = model.refusal(stored, asked);',
        `if (!stored && !asked.expects && !canName && !asked.isNoUpdate) return { error: 'invalid-key', or: !setup.explain && 'condition-failed' };
        const error = model.refusal(stored, asked);`,
      ],
      [
        'sdk/model/calls.ts',
        "expects: route === 'create' ? 'new' : undefined,",
        "isNoUpdate: true, expects: route === 'create' ? 'new' : undefined,",
      ],
      [
        'sdk/model/calls.ts',
        "{ condition, version, expects: mustExist && 'existing' }",
        "{ isNoUpdate: true, condition, version, expects: mustExist && 'existing' }",
      ],
      [
        'sdk/model/calls.ts',
        "failing(stored, { condition: 'open' })",
        "failing(stored, { isNoUpdate: true, condition: 'open' })",
      ],
    ],
  },
  {
    reason: 'A call that was refused now works.',
    documented: '`{}` in place of a range',
    edits: [['sdk/search/ranges.test.ts', "      {},\n      { gte: 'a' },", "{ gte: 'a' },"]],
  },
  {
    reason: 'A call that was refused now works.',
    documented: 'whose guards did not fit',
    edits: [['sdk/items/modify.test.ts', "wide(144, 'x')", "wide(148, 'x')"]],
  },
  {
    reason: 'The live service refuses the start key of the request that is no longer sent.',
    documented: 'resumes from the key that is its prefix',
    explains: ({ name, was, is }) =>
      name === 'query' && is.requests < was.requests && isDeepStrictEqual(is.result, was.result),
  },
];

/** Edits of the release's tests that no user could notice, such as those for the wording of a message. */
export const WORDING = [
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the text of a test
  ['messages.test.ts', 'actual.push(`${error.code}: ${error.message}`)', 'actual.push(error.code)'],
  ['messages.test.ts', '([, expected]) => expected)', "([, expected]) => expected.split(':')[0])"],
  // The library may gain exports.
  [
    'builder/slips.test.ts',
    'assert.deepEqual([...Object.keys(FUNCTIONS), ...others].sort(), Object.keys(x).sort());',
    'assert.ok([...Object.keys(FUNCTIONS), ...others].every((name) => name in x));',
  ],
  // This test is about the lines of the release's own source.
  ['messages.test.ts', "test('every place that throws has a row', ", 'void ('],
];
