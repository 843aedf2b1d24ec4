// DynamoDB's form for the mistakes that come from SQL and from JavaScript.

export const LITERAL_HINT =
  'Put the value in ExpressionAttributeValues, and write a placeholder such as :value';

/** Each pattern is tried on the unexpected token and the two after it, with a space after each. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^!= /, 'Write <> for "not equal"'],
  [/^== /, 'Write = for "equal"'],
  [/^(&&|\|\||!) /, 'Write AND, OR and NOT in words'],
  [/^_ /, 'Put such a name in ExpressionAttributeNames, and write a placeholder such as #name'],
  [/^[^\S ] /, 'Remove this invisible character'],
  [/^(["'`“‘{]|true|false|null) /i, LITERAL_HINT],
  [/^IS NOT /i, 'Write attribute_exists(a), and add AND a <> :null if it may hold null'],
  [/^IS /i, 'Write attribute_not_exists(a), and add OR a = :null if it may hold null'],
  [/^I?LIKE /i, 'Write begins_with(a, :v) or contains(a, :v)'],
  [/^NOT (IN|BETWEEN) /i, 'Put NOT first, as in NOT a IN (:x, :y)'],
  [/^NOT (I?LIKE|begins_with|contains) /i, 'Write NOT begins_with(a, :v) or NOT contains(a, :v)'],
  [/^(begins_with|contains) [^(]/i, 'Write it as a function, as in begins_with(a, :v) or contains(a, :v)'],
  [/^[+-] = /, 'Write SET a = a + :n or SET a = a - :n'],
  [/^WHERE /i, 'Put the condition in ConditionExpression, and the key in Key'],
];

/** The same, for an update, with the token before the unexpected one in front. */
const UPDATE_HINTS: readonly (readonly [RegExp, string])[] = [
  [/^\S+ AND /i, 'Separate actions by commas, as in SET a = :x, b = :y'],
  [/^, (SET|REMOVE|ADD|DELETE) /i, 'Leave out the comma between clauses, as in SET a = :x REMOVE b'],
];

const find = (hints: typeof HINTS, texts: readonly string[]): string | undefined =>
  hints.find(([mistake]) => mistake.test(`${texts.join(' ')} `))?.[1];

/** `texts` are those of the unexpected token and the ones after it. */
export const hintFor = (before: string, texts: readonly string[], isUpdate: boolean): string | undefined =>
  find(HINTS, texts) ?? (isUpdate ? find(UPDATE_HINTS, [before, ...texts]) : undefined);
