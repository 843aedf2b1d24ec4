import { GetItemCommand, UpdateItemCommand } from '@aws-sdk/client-dynamodb';
import { NumberValue, PutCommand, QueryCommand, UpdateCommand } from '@aws-sdk/lib-dynamodb';
import {
  and,
  applyUpdate,
  attribute,
  attribute_exists,
  B,
  BOOL,
  type Condition,
  type ExpressionInput,
  ExpressionSpecBuilder,
  if_not_exists,
  isXspecError,
  L,
  list_append,
  M,
  matches,
  minus,
  N,
  NS,
  NULL,
  or,
  parseCondition,
  parseProjection,
  parseSpec,
  remove,
  S,
  SS,
  setAll,
  XspecError,
} from 'dynamodb-xspec';
import { marshallSpec } from 'dynamodb-xspec/sdk';
import { is, type Order } from './model.js';

declare const order: Order;
declare const text: string;
declare const error: unknown;
declare const maybe: Condition | undefined;

// What the grammar has.
N('a').set(N('a').ifNotExists(0).plus(N('b').ifNotExists(1n)));
N('a').set(minus(100, N('b')));
N('a').set(if_not_exists('a', 0).plus(NumberValue.from('1')));
N('a').set(if_not_exists(N('a'), N('b')).minus(1));
S('a').set(if_not_exists('b', 'x'));
L('a').set(L('a').ifNotExists([]).listAppend('x', [1]));
L('a').set(L('a').listAppend(L('b').ifNotExists([])));
L('a').set(if_not_exists('a', []).listAppend(1));
L('a').set(list_append('a', 1));
L('a').set(list_append(['x'], L('a')));
L('a').append(order, [1], null);
SS('a').set(SS('b').ifNotExists('x', 'y'));
SS('a')
  .eq(new Set(['x']))
  .and(SS('a').ne(['x']))
  .and(SS('a').eq(SS('b')));
NS('a').append(1, 2n);
N('a')
  .in([1, 2])
  .or(N('a').in(1, N('b'), S('s').size()));
S('a').size().between(1, N('b'));
BOOL('a').in(true);
NULL('a').set();
B('a').beginsWith(Buffer.from('x'));
M('a').set(order);
M('a').set({ b: { c: 1 } });
M('a').setAll(new Map([['b', 1]]));
attribute('a').set(N('b').plus(1));
attribute('a').set(order);
attribute('a')
  .eq(attribute('b'))
  .and(attribute('a').lt(1))
  .and(attribute('a').contains({ b: 1 }));
attribute('a').in('x', 1, null);
S('a').set(attribute([text, 0]));
setAll(order);

// What it lacks.
// @ts-expect-error
N('a').plus(1).plus(2);
// @ts-expect-error
N('a').plus(N('b').plus(1));
// @ts-expect-error
N('a').ifNotExists(N('b').plus(1));
// @ts-expect-error
N('a').setIfNotExists(N('b').minus(1));
// @ts-expect-error
L('a').listAppend(1).listAppend(2);
// @ts-expect-error
L('a').listAppend(L('b').listAppend(1));
// @ts-expect-error
L('a').ifNotExists(L('b').listAppend(1));
// @ts-expect-error
if_not_exists('a', N('b').plus(1));
// @ts-expect-error
N('a').eq(N('b').ifNotExists(0));
// @ts-expect-error
attribute('a').eq(N('b').plus(1));
// @ts-expect-error
N('a').set(S('b').size());
// @ts-expect-error
attribute('a').set(S('b').size());
// @ts-expect-error
N('a').add(N('b'));
// @ts-expect-error
SS('a').append(SS('b'));
// @ts-expect-error
L('a').append(S('b'));

// Wrong types.
// @ts-expect-error
N('a').set('1');
// @ts-expect-error
S('a').eq(N('b'));
// @ts-expect-error
S('a').eq(undefined);
// @ts-expect-error
S('a').set(if_not_exists('b', 1));
// @ts-expect-error
BOOL('a').lt(true);
// @ts-expect-error
attribute('a').lt(true);
// @ts-expect-error
attribute('a').set(new Date());
// @ts-expect-error
attribute('a').set(() => 1);
// @ts-expect-error
M('a').set([1]);
// @ts-expect-error
M('a').set(S('b'));
// @ts-expect-error
SS('a').append(1);
// @ts-expect-error
NULL('a').set(null);
// @ts-expect-error
N('a').size();
// @ts-expect-error
S('a').hasType('String');

const builder = new ExpressionSpecBuilder()
  .addUpdate(remove('a'), [remove(S('b'))], undefined, setAll({ c: 1 }))
  .withCondition(and(maybe, attribute_exists(['a'])))
  .addProjection(text)
  .addProjections('a', ['b', 0], S('c'))
  .addProjections(...parseProjection(text));
// @ts-expect-error
builder.addUpdate(S('a').exists());
// @ts-expect-error
builder.withCondition(remove('a'));
// @ts-expect-error
builder.addProjection(S('a').size());
is<Condition>()(and(S('a').exists(), maybe));
is<Condition | undefined>()(and(maybe));
is<Condition>()(or(maybe));

const spec = builder.buildForUpdate();
new UpdateCommand({ TableName: 't', Key: {}, ...spec });
new UpdateItemCommand({ TableName: 't', Key: {}, ...marshallSpec(spec) });
new GetItemCommand({ TableName: 't', Key: {}, ...marshallSpec(builder.buildForGetItem()) });
// @ts-expect-error
new UpdateItemCommand({ TableName: 't', Key: {}, ...spec });
is<string>()(marshallSpec(spec).UpdateExpression);

parseSpec(new QueryCommand({ TableName: 't' }).input);
parseSpec({ TableName: 't', FilterExpression: text });
// @ts-expect-error
new UpdateCommand({ TableName: 't', Key: {}, ...builder });
// @ts-expect-error
new PutCommand({ TableName: 't', Item: {}, ...builder });
// @ts-expect-error
new PutCommand({ TableName: 't', Item: {}, ...S('id').notExists() });
// @ts-expect-error
marshallSpec(builder);
// @ts-expect-error
marshallSpec(marshallSpec(spec));
// @ts-expect-error
parseSpec(builder);
// @ts-expect-error
parseSpec(new UpdateItemCommand({ TableName: 't', Key: {} }).input);
// @ts-expect-error
parseCondition(text, { ExpressionAttributeValues: { ':a': { S: 'x' }, ':b': { N: '1' } } });
parseCondition(text, { ExpressionAttributeValues: { ':a': { S: 'x' }, ':b': 1, ':c': 'x' } });
parseSpec(JSON.parse(text));
export const reparse = <Input extends ExpressionInput>(input: Input) => parseSpec(input);
export const remarshal = <Spec extends typeof spec>(built: Spec) => marshallSpec(built);
is<string[]>()(
  ['a']
    .map(S)
    .concat(Array.from(['b'], S))
    .map(String),
);
builder.addUpdate(['a', 'b'].map(remove));
parseSpec(spec satisfies ExpressionInput);
matches(parseCondition(text, spec), order);
is<Order>()(applyUpdate(remove('note'), order));

if (error instanceof XspecError) {
  if (error.code === 'syntax') is<number>()(error.position);
  if (error.code === 'condition-failed') is<string[]>()(error.failed.map(({ term }) => term));
  if (error.code === 'transaction-canceled') is<string[]>()(error.reasons.map(({ table }) => table));
  // @ts-expect-error
  error.position;
}

if (isXspecError(error, 'condition-failed', 'version-conflict')) is<string[]>()(error.failed.map(({ term }) => term));
if (isXspecError(error, 'syntax')) is<number>()(error.position);
if (isXspecError(error)) is<XspecError>()(error);
if (isXspecError(error, 'condition-failed', 'item-missing')) {
  // @ts-expect-error
  error.failed;
}
// @ts-expect-error
isXspecError(error, 'condition-faild');
