// Where main differs from the last release on purpose. The gate fails on any other difference.

/** The only cases in which behaviour may change. CONTRIBUTING.md explains them. */
export const CASES = {
  nowWorks: 'a call that was refused now succeeds',
  neverRight: 'the old result was right for no stored data',
  lostData: 'a refusal, whose advice leads to a call that works, replaces a silent loss of stored data',
};

/**
 * Differences that a user could notice. Each has:
 * - `case`: which of the `CASES` it is;
 * - `reason`: why no program could have wanted the old result;
 * - `documented`: words that docs/upgrading.md must hold;
 * - `edits`: `[file, old text, new text]`, which give the release's own tests the new result;
 * - `explains(step)`: whether it accounts for a random call that came out differently.
 */
export const DIFFERENCES = [
  {
    case: CASES.nowWorks,
    reason: "A transaction failed though only the library's own read was stale.",
    documented: 'starts over with a new read',
    edits: [
      [
        'sdk/transactions/patch.test.ts',
        "assert.deepEqual(await codes([items.tx.put({ id: '2' }), items.tx.patch(key, { m: { mine: 1 } })]), [",
        "const codesUnderToken = (all) => transactWrite(all, { token: 'own' }).catch(({ reasons }) => reasons.map(({ code }) => code));" +
          "assert.deepEqual(await codesUnderToken([items.tx.put({ id: '2' }), items.tx.patch(key, { m: { mine: 1 } })]), [",
      ],
    ],
  },
  {
    case: CASES.lostData,
    reason:
      'The action took the input to be missing, and overwrote its only copy. It is still made where that gives the same value.',
    documented: 'holds only inside a composed attribute',
    explains: ({ is, before }) =>
      is.error?.code === 'invalid-key' &&
      before &&
      ['n', 'shop'].some((name) => is.error.path?.[0] === name && !(name in before)),
  },
  {
    case: CASES.neverRight,
    reason: 'The item said that it had no shop, and stayed in the index of its old one.',
    documented: 'gives such an input as `null`',
    explains: ({ name, edit, before, was, is }) =>
      /put|clone/.test(name) &&
      edit.includes('shop:null') &&
      was.after?.gsi1pk &&
      !is.after?.gsi1pk &&
      !('shop' in before),
  },
  {
    case: CASES.neverRight,
    reason: 'The check that stood in for the put had no key, so DynamoDB refused the request.',
    documented: 'reads its item first and must fail',
    explains: ({ was, is }) =>
      was.error?.name === 'ValidationException' &&
      is.error?.code === 'transaction-canceled' &&
      was.transactions.at(-1).some((each) => each.ConditionCheck?.Item),
  },
  {
    case: CASES.neverRight,
    reason: 'le missed the item at the very time of its bound, and gt gave it.',
    documented: 'goes by that second',
    explains: ({ name, sort }) => name === 'query' && /^.{10}T.{8}$/.test(sort.at?.le ?? sort.at?.gt),
  },
  {
    case: CASES.nowWorks,
    reason: 'A partition key takes no range, so {} can only be its value.',
    documented: '`{}` as a partition key',
    explains: ({ name, was, is }) =>
      name === 'query by a key in JSON' && was.error?.code === 'invalid-key-condition' && !is.error,
  },
  {
    case: CASES.nowWorks,
    reason: 'A cursor was called damaged once the bounds of its query had moved past it.',
    documented: 'have moved past its cursor',
    edits: [
      [
        'sdk/queries/paging/paging.test.ts',
        "N('id').gt(BIG + 9n)), { cursor })",
        "N('id').eq(BIG + 9n)), { cursor })",
      ],
    ],
  },
];

/** Edits of the release's tests that no user could notice, such as those for the wording of a message. */
export const WORDING = [
  [
    'messages.test.ts',
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the text of a test
    '`${error.code}: ${error.message}` === expected',
    "error.code === expected.split(':')[0]",
  ],
  // The library may gain exports.
  [
    'builder/slips.test.ts',
    'assert.deepEqual([...Object.keys(FUNCTIONS), ...others].sort(), Object.keys(x).sort());',
    'assert.ok([...Object.keys(FUNCTIONS), ...others].every((name) => name in x));',
  ],
  // This test is about the lines of the release's own source.
  ['messages.test.ts', "test('every place that throws has a row', ", 'void ('],
];
