import { fallbackNode, joinNode, sizeNode } from '../model/grammar/functions.js';
import { countCopy } from '../model/grammar/rules.js';
import { describe } from '../model/javascript.js';
import type { OperandNode, PathNode, ValueNode } from '../model/nodes.js';
import { fromSegments } from '../model/path.js';
import type { Segment, Segments } from '../model/segments.js';
import { capture } from '../model/values/capture.js';
import { syntaxError, type Tokens } from './tokens.js';

/** What defines an expression's placeholders: a spec, or the input of a document-client command. */
export interface ExpressionMaps {
  readonly ExpressionAttributeNames?: Readonly<Record<string, string>> | undefined;
  /** Plain JavaScript values. Unmarshall those of a low-level input first. */
  readonly ExpressionAttributeValues?: Readonly<Record<string, unknown>> | undefined;
}

/** One expression being read. */
export interface Source {
  readonly tokens: Tokens;
  readonly maps: ExpressionMaps | undefined;
  /** Each placeholder's value is captured once, however often it is used. */
  readonly values: Map<string, ValueNode>;
  /** The bytes of the lists, maps and sets among those values. */
  bytes: number;
  /** The last path that was read, for errors in a value to name. */
  subject: Segments;
}

/** Other reserved words are fine as bare names, since every name is aliased on the way out. */
const NOT_A_NAME = /^(AND|OR|NOT|IN|BETWEEN|SET|ADD|DELETE|REMOVE|TRUE|FALSE|NULL)$/i;
const FUNCTIONS = ['size', 'if_not_exists', 'list_append'] as const;
export const TESTS = [
  'attribute_exists',
  'attribute_not_exists',
  'attribute_type',
  'begins_with',
  'contains',
] as const;

function lookUp({ tokens, maps }: Source, field: keyof ExpressionMaps): unknown {
  const token = tokens.take();
  const found = maps?.[field]?.[token.text];
  if (found === undefined) syntaxError(token, `${token.text} is not defined`, `Add it to ${field}`);
  return found;
}

function readName(source: Source, expected: string): string {
  const { tokens } = source;
  const token = tokens.peek();
  if (token.kind === 'name') {
    const name = lookUp(source, 'ExpressionAttributeNames');
    return typeof name === 'string'
      ? name
      : syntaxError(
          token,
          `${token.text} is ${describe(name)}`,
          "Define it as the attribute's name, in a string",
        );
  }
  return token.kind === 'word' && !NOT_A_NAME.test(token.text)
    ? tokens.take().text
    : tokens.unexpected(expected);
}

export function readPath(source: Source, expected = 'a path'): PathNode {
  const { tokens } = source;
  const segments: Segment[] = [readName(source, expected)];
  for (let next = tokens.accept('.', '['); next; next = tokens.accept('.', '[')) {
    if (next === '.') segments.push(readName(source, 'a name'));
    else {
      if (!/^(0|[1-9]\d*)$/.test(tokens.peek().text)) {
        tokens.unexpected('an index in digits, with no leading zero');
      }
      segments.push(Number(tokens.take().text));
      tokens.expect(']');
    }
  }
  source.subject = segments;
  return fromSegments(segments);
}

export function readValue(source: Source): ValueNode {
  const { kind, text } = source.tokens.peek();
  if (kind !== 'value') source.tokens.unexpected('a value placeholder');
  const input = lookUp(source, 'ExpressionAttributeValues');
  const known = source.values.get(text);
  if (known) return known;
  const value = capture(input, source.subject);
  source.bytes = countCopy(source.bytes, value);
  source.values.set(text, value);
  return value;
}

/** Takes the name of a call, if one comes next and is among `names`. */
export function acceptCall<Name extends string>(
  { tokens }: Source,
  names: readonly Name[],
): Name | undefined {
  const token = tokens.peek();
  const name =
    tokens.peek(1).text === '(' ? names.find((each) => each === token.text.toLowerCase()) : undefined;
  if (!name) return undefined;
  if (name !== token.text) {
    syntaxError(token, `${token.text} is not a function`, `Write ${name}, in lower case`);
  }
  tokens.take();
  return name;
}

export function readPathArgument(source: Source, call: string): PathNode {
  const start = source.tokens.peek();
  const operand = readOperand(source);
  if (operand.kind !== 'path') syntaxError(start, `expected a path in ${call}`, 'Name an attribute');
  return operand;
}

/** Reads the two arguments of a call. */
export function readPair<First>(source: Source, readFirst: () => First): [First, OperandNode] {
  return source.tokens.enclosed(() => {
    const first = readFirst();
    source.tokens.expect(',');
    return [first, readOperand(source)];
  });
}

function readCall(source: Source, name: (typeof FUNCTIONS)[number]): OperandNode {
  switch (name) {
    case 'size':
      return sizeNode(source.tokens.enclosed(() => readOperand(source)));
    case 'if_not_exists':
      return fallbackNode(...readPair(source, () => readPathArgument(source, name)));
    case 'list_append':
      return joinNode(...readPair(source, () => readOperand(source)));
  }
}

/** Reads any function anywhere, so that the grammar can say why one does not belong. */
export function readOperand(source: Source): OperandNode {
  const { tokens } = source;
  const token = tokens.peek();
  if (token.text === '(') return tokens.enclosed(() => readOperand(source));
  if (token.kind === 'value') return readValue(source);
  const name = acceptCall(source, FUNCTIONS);
  if (name) return readCall(source, name);
  if (token.kind === 'word' && tokens.peek(1).text === '(' && !NOT_A_NAME.test(token.text)) {
    syntaxError(
      token,
      `${token.text} is not a function that gives a value`,
      `Use ${FUNCTIONS.join(', ')}, or for a condition ${TESTS.join(', ')}`,
    );
  }
  return readPath(source, 'a path or a value placeholder');
}
