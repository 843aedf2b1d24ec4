import { fail } from '../model/fail.js';
import { toAction } from '../operands/action.js';
import { toCondition } from '../operands/condition.js';
import type { Action, Condition } from '../operands/types/expressions.js';
import { ExpressionSpecBuilder } from '../spec/builder.js';
import { readCondition } from './condition.js';
import { type ExpressionMaps, readPath, type Source } from './operands.js';
import { Tokens } from './tokens.js';
import { readUpdate } from './update.js';

/** A spec, or the input of a document-client command. */
export interface ExpressionInput extends ExpressionMaps {
  readonly UpdateExpression?: string | undefined;
  readonly ConditionExpression?: string | undefined;
  readonly KeyConditionExpression?: string | undefined;
  readonly FilterExpression?: string | undefined;
  readonly ProjectionExpression?: string | undefined;
}

function open(text: string, maps: ExpressionMaps | undefined): Source {
  return { tokens: new Tokens(text), maps, values: new Map(), subject: [] };
}

/**
 * Reads a condition, filter or key condition. Bad text is a `syntax` error with its `position`.
 * @example parseCondition('age >= :min', { ExpressionAttributeValues: { ':min': 18 } }) // age >= 18
 */
export function parseCondition<Maps extends ExpressionMaps>(text: string, maps?: Maps): Condition {
  const source = open(text, maps);
  const node = readCondition(source);
  source.tokens.expectEnd('AND, OR');
  return toCondition(node);
}

/**
 * Reads an update expression as its actions.
 * @example parseUpdate('REMOVE a, b') // [REMOVE a, REMOVE b]
 */
export function parseUpdate<Maps extends ExpressionMaps>(text: string, maps?: Maps): Action[] {
  return readUpdate(open(text, maps)).map((node) => toAction(node));
}

/**
 * Reads a projection expression as paths in segments.
 * @example parseProjection('id, logins[0].at') // [['id'], ['logins', 0, 'at']]
 */
export function parseProjection<Maps extends ExpressionMaps>(
  text: string,
  maps?: Maps,
): (string | number)[][] {
  const source = open(text, maps);
  const paths = source.tokens.list(() => [...readPath(source).data]);
  source.tokens.expectEnd('a comma');
  return paths;
}

/**
 * A builder that holds every expression of a spec or a document-client input, ready to extend and renumber.
 * @example parseSpec(input).addCondition(S('org').eq(org)).buildForScan()
 */
export function parseSpec<Input extends ExpressionInput & object>(input: Input): ExpressionSpecBuilder {
  if (typeof input !== 'object' || !input)
    fail('invalid-value', `parse this ${typeof input}`, 'Pass a spec or the input of a command');
  const { UpdateExpression: update, KeyConditionExpression: key, ProjectionExpression: projection } = input;
  const [condition, second] = [input.ConditionExpression, input.FilterExpression].filter(
    (text) => text !== undefined,
  );
  if (second !== undefined) {
    fail(
      'unused-part',
      'hold both a ConditionExpression and a FilterExpression',
      'No request takes both: remove one',
    );
  }
  const builder = new ExpressionSpecBuilder();
  if (update !== undefined) builder.addUpdate(parseUpdate(update, input));
  if (key !== undefined) builder.withKeyCondition(parseCondition(key, input));
  if (condition !== undefined) builder.withCondition(parseCondition(condition, input));
  if (projection !== undefined) builder.addProjections(...parseProjection(projection, input));
  return builder;
}
