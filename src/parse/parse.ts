import { ExpressionSpecBuilder } from '../builder/builder.js';
import type { PlainValues } from '../builder/specs.js';
import { fail } from '../model/fail.js';
import { toAction } from '../operands/action.js';
import { toCondition } from '../operands/condition.js';
import { refuseExtra, refuseExtraButPosition } from '../operands/extra.js';
import type { ActionList, Condition } from '../operands/types/expressions.js';
import { readCondition } from './condition.js';
import { checkInput, checkPlainValues } from './input.js';
import { type ExpressionMaps, readPath, type Source } from './operands.js';
import { Tokens } from './tokens.js';
import { readUpdate } from './update.js';

/** A spec, or the input of a document-client command. */
export interface ExpressionInput extends ExpressionMaps {
  readonly UpdateExpression?: string | undefined;
  readonly ConditionExpression?: string | undefined;
  readonly KeyConditionExpression?: string | undefined;
  readonly FilterExpression?: string | undefined;
  readonly SearchConditionExpression?: string | undefined;
  readonly ProjectionExpression?: string | undefined;
}

/** The fields that a builder holds as its one condition. */
const CONDITIONS = ['ConditionExpression', 'FilterExpression', 'SearchConditionExpression'] as const;

function open(
  call: string,
  text: string,
  maps: ExpressionMaps | undefined,
  extra: readonly unknown[],
): Source {
  refuseExtra(call, extra, 'Pass ExpressionAttributeNames and ExpressionAttributeValues in one object');
  return { tokens: new Tokens(text), maps, values: new Map(), bytes: 0, subject: [] };
}

/**
 * Reads a condition, filter or key condition. Bad text is a `syntax` error with its `position`.
 * @example parseCondition('age >= :min', { ExpressionAttributeValues: { ':min': 18 } }) // age >= 18
 */
export function parseCondition<Maps extends ExpressionMaps, V = unknown>(
  text: string,
  maps?: Maps & PlainValues<V>,
  ...extra: []
): Condition {
  checkPlainValues(maps);
  const source = open('parseCondition', text, maps, extra);
  const node = readCondition(source);
  source.tokens.expectEnd('AND, OR');
  return toCondition(node);
}

/**
 * Reads an update expression as its actions.
 * @example parseUpdate('REMOVE a, b') // [REMOVE a, REMOVE b]
 */
export function parseUpdate<Maps extends ExpressionMaps, V = unknown>(
  text: string,
  maps?: Maps & PlainValues<V>,
  ...extra: []
): ActionList {
  checkPlainValues(maps);
  return readUpdate(open('parseUpdate', text, maps, extra)).map((node) => toAction(node));
}

/**
 * Reads a projection expression as paths in segments.
 * @example parseProjection('id, logins[0].at') // [['id'], ['logins', 0, 'at']]
 */
export function parseProjection<Maps extends ExpressionMaps>(
  text: string,
  maps?: Maps,
  ...extra: []
): (string | number)[][] {
  const source = open('parseProjection', text, maps, extra);
  const paths = source.tokens.list(() => [...readPath(source).segments]);
  source.tokens.expectEnd('a comma');
  return paths;
}

/**
 * A builder that holds every expression of a spec or a document-client input, ready to extend and renumber.
 * @example parseSpec(input).addCondition(S('org').eq(org)).buildForScan()
 */
export function parseSpec<Input extends ExpressionInput & object, V = unknown>(
  input: Input & PlainValues<V>,
  ...extra: []
): ExpressionSpecBuilder {
  refuseExtraButPosition('parseSpec', extra, 'Parse each input on its own');
  checkInput(input);
  const { UpdateExpression: update, KeyConditionExpression: key, ProjectionExpression: projection } = input;
  const [first, second] = CONDITIONS.filter((field) => input[field] !== undefined);
  if (second) {
    fail('unused-part', `hold both a ${first} and a ${second}`, 'No request takes both, so remove one');
  }
  const condition = first && input[first];
  const maps: ExpressionMaps = input;
  const builder = new ExpressionSpecBuilder();
  if (update !== undefined) builder.addUpdate(parseUpdate(update, maps));
  if (key !== undefined) builder.withKeyCondition(parseCondition(key, maps));
  if (condition !== undefined) builder.withCondition(parseCondition(condition, maps));
  if (projection !== undefined) builder.addProjections(...parseProjection(projection, maps));
  return builder;
}
