// Turns the nodes of one request into text and placeholders, and checks the limits on the whole.
import { counted, fail } from '../model/fail.js';
import { checkOperators, isFunction, refuseBytes } from '../model/grammar/rules.js';
import { MAX_EXPRESSION_BYTES, MAX_REQUEST_BYTES, MAX_TEXT_BYTES } from '../model/limits.js';
import type { ActionNode, ConditionNode, PathNode, ValueNode } from '../model/nodes.js';
import { print } from '../model/print.js';
import { checkNoOverlap, uncovered } from './overlap.js';
import { Placeholders } from './placeholders.js';
import type { AnySpec } from './specs.js';
import { checkWrittenSize } from './written.js';

/** The expressions of one request. */
export interface Parts {
  readonly actions?: readonly ActionNode[] | undefined;
  readonly keyCondition?: ConditionNode | undefined;
  readonly condition?: ConditionNode | undefined;
  readonly filter?: ConditionNode | undefined;
  readonly search?: ConditionNode | undefined;
  readonly projections?: readonly PathNode[] | undefined;
}

export type Rendered<Sent> = Omit<AnySpec, 'ExpressionAttributeValues'> & {
  ExpressionAttributeValues?: Record<string, Sent>;
};

/** `send` gives a value the form in which it is sent. */
export function render<Sent>(parts: Parts, send: (node: ValueNode) => Sent): Rendered<Sent> {
  const { keyCondition, filter, search, projections } = parts;
  const placeholders = new Placeholders(send);
  const spec = writeTexts(parts, placeholders);
  if (keyCondition) {
    spec.KeyConditionExpression = renderCondition('key condition', keyCondition, placeholders);
  }
  if (filter) spec.FilterExpression = renderCondition('filter', filter, placeholders);
  if (search) spec.SearchConditionExpression = renderCondition('condition', search, placeholders);
  if (projections?.length) spec.ProjectionExpression = renderProjection(projections, placeholders);
  return withPlaceholders(spec, placeholders);
}

/** As `render`, for a write. A bundle that builds only updates can then leave out the parts of reads. */
export function renderWrite<Sent>(parts: WriteParts, send: (node: ValueNode) => Sent): Rendered<Sent> {
  const placeholders = new Placeholders(send);
  return withPlaceholders(writeTexts(parts, placeholders), placeholders);
}

type WriteParts = Pick<Parts, 'actions' | 'condition'>;

function writeTexts<Sent>(
  { actions, condition }: WriteParts,
  placeholders: Placeholders<Sent>,
): Rendered<Sent> {
  const spec: Rendered<Sent> = {};
  if (actions?.length) spec.UpdateExpression = renderUpdate(actions, placeholders);
  if (condition) spec.ConditionExpression = renderCondition('condition', condition, placeholders);
  return spec;
}

function withPlaceholders<Sent>(spec: Rendered<Sent>, placeholders: Placeholders<Sent>): Rendered<Sent> {
  if (placeholders.size > MAX_REQUEST_BYTES) {
    fail(
      'limit-exceeded',
      `send ${counted(placeholders.size)} bytes of names and values in one request: DynamoDB allows ${counted(MAX_REQUEST_BYTES)}`,
      'Use shorter ones, or split the request',
    );
  }
  if (placeholders.names) spec.ExpressionAttributeNames = placeholders.names;
  if (placeholders.values) spec.ExpressionAttributeValues = placeholders.values;
  return spec;
}

/** Clauses stand in the order in which their keyword first comes. */
function renderUpdate(actions: readonly ActionNode[], placeholders: Placeholders<unknown>): string {
  checkWrittenSize(actions);
  const keywords: string[] = [];
  for (const { kind } of actions) if (!keywords.includes(kind)) keywords.push(kind);
  let text = '';
  let mayOverlap = false;
  let operators = 0;
  for (const keyword of keywords) {
    let separator = text ? ` ${keyword} ` : `${keyword} `;
    for (const action of actions) {
      if (action.kind !== keyword) continue;
      // Targets that each start with a new name cannot overlap.
      mayOverlap ||= placeholders.hasName(action.target.segments[0]);
      text += separator + print(action, placeholders);
      separator = ', ';
      operators += action.source && isFunction(action.source) ? action.source.operators : 0;
      fitted('update', text, placeholders.size);
    }
  }
  checkOperators(operators);
  if (mayOverlap) checkNoOverlap(actions);
  return fitted('update', text, placeholders.size);
}

function renderCondition(role: string, node: ConditionNode, placeholders: Placeholders<unknown>): string {
  const sizeBefore = placeholders.size;
  const text = print(node, placeholders);
  return fitted(role, text, placeholders.size - sizeBefore);
}

function renderProjection(paths: readonly PathNode[], placeholders: Placeholders<unknown>): string {
  const sizeBefore = placeholders.size;
  let text = '';
  for (const path of uncovered(paths)) {
    text += text ? `, ${placeholders.path(path)}` : placeholders.path(path);
    fitted('projection', text, placeholders.size - sizeBefore);
  }
  return fitted('projection', text, placeholders.size - sizeBefore);
}

/**
 * Returns the text, without its optional spaces if only that makes it fit. It is ASCII, since every name is aliased.
 */
function fitted(role: string, spaced: string, namesAndValues: number): string {
  const text = spaced.length > MAX_TEXT_BYTES ? spaced.replace(/ ?([,=<>+-]) ?/g, '$1') : spaced;
  if (text.length > MAX_TEXT_BYTES) {
    fail(
      'limit-exceeded',
      `build this ${role}: its text is longer than the ${counted(MAX_TEXT_BYTES)} bytes that DynamoDB allows`,
      role === 'update' || role === 'projection'
        ? 'Name a whole map in place of its entries, or split the request'
        : 'Test fewer values, as by splitting those of in() over several requests',
    );
  }
  return text.length + namesAndValues > MAX_EXPRESSION_BYTES ? refuseBytes(role) : text;
}
