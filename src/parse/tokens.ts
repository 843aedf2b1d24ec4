import { XspecError } from '../model/error.js';
import { counted, fail, sentence } from '../model/fail.js';
import { describe } from '../model/javascript.js';
import { MAX_TEXT_BYTES } from '../model/limits.js';
import { hintFor, LITERAL_HINT } from './hints.js';

export interface Token {
  readonly kind: 'word' | 'name' | 'value' | 'digits' | 'symbol' | 'end';
  readonly text: string;
  readonly position: number;
}

/** No valid expression nests deeper, since it has at most 300 operators and no doubled parentheses. */
const MAX_NESTING = 400;
const TOKEN = /[ \t\r\n]*(?:([A-Za-z]\w*)|(#\w+)|(:\w+)|(\d+)|(<>|<=|>=|==|!=|&&|\|\||.)|$)/sy;
const KINDS = ['word', 'name', 'value', 'digits', 'symbol'] as const;

function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  while (tokens.at(-1)?.kind !== 'end') {
    const groups = (TOKEN.exec(text) as RegExpExecArray).slice(1);
    const group = groups.findIndex(Boolean);
    const found = groups[group] ?? '';
    tokens.push({ kind: KINDS[group] ?? 'end', text: found, position: TOKEN.lastIndex - found.length });
  }
  return tokens;
}

export function syntaxError(token: Token, problem: string, remedy: string): never {
  throw new XspecError('syntax', sentence(`parse position ${token.position}: ${problem}`, remedy), {
    position: token.position,
  });
}

/** A cursor over the tokens of one expression. */
export class Tokens {
  readonly #tokens: Token[];
  #next = 0;
  #nesting = 0;

  constructor(text: unknown) {
    if (typeof text !== 'string') {
      fail('invalid-value', `parse ${describe(text)}`, 'Pass the text of an expression, as a string');
    }
    if (text.length > MAX_TEXT_BYTES) {
      fail(
        'limit-exceeded',
        `parse an expression of ${counted(text.length)} characters: DynamoDB allows ${counted(MAX_TEXT_BYTES)}`,
        'Shorten it, or split the request',
      );
    }
    this.#tokens = tokenize(text);
  }

  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#next + ahead, this.#tokens.length - 1)] as Token;
  }

  take(): Token {
    const token = this.peek();
    this.#next++;
    return token;
  }

  /** Takes the next token if it is one of these symbols or keywords, in any case. */
  accept<const Text extends string>(...texts: readonly Text[]): Text | undefined {
    const found = texts.find((text) => text === this.peek().text.toUpperCase());
    if (found) this.#next++;
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(text === ')' ? 'a closing )' : text);
  }

  expectEnd(otherwise: string): void {
    if (this.peek().kind !== 'end') this.unexpected(`${otherwise} or the end`);
  }

  /** Reads what stands between a pair of parentheses. */
  enclosed<Result>(read: () => Result): Result {
    this.#nesting++;
    if (this.#nesting > MAX_NESTING) {
      syntaxError(this.peek(), `parentheses nest over ${MAX_NESTING} deep`, 'Remove the redundant ones');
    }
    this.expect('(');
    const result = read();
    this.expect(')');
    this.#nesting--;
    return result;
  }

  /** Reads one or more, separated by commas. */
  list<Result>(read: () => Result): Result[] {
    const results = [read()];
    while (this.accept(',')) results.push(read());
    return results;
  }

  /** The token after the parenthesis that closes the next one. */
  afterGroup(): Token {
    let ahead = 1;
    for (let open = 1; open && this.peek(ahead).kind !== 'end'; ahead++) {
      const { text } = this.peek(ahead);
      if (text === '(') open++;
      if (text === ')') open--;
    }
    return this.peek(ahead);
  }

  unexpected(expected: string): never {
    const token = this.peek();
    // Digits may be a value, which a message must not hold.
    const isNumber = token.kind === 'digits' || (token.text === '-' && this.peek(1).kind === 'digits');
    const quoted = token.kind === 'end' ? 'the end' : JSON.stringify(token.text);
    const found = isNumber ? 'a number' : quoted;
    const texts = [0, 1, 2].map((ahead) => this.peek(ahead).text);
    const isUpdate = /^(SET|REMOVE|ADD|DELETE)$/i.test(this.#tokens[0]?.text ?? '');
    const hint =
      isNumber && !expected.includes('index')
        ? LITERAL_HINT
        : hintFor(this.#tokens[this.#next - 1]?.text ?? '', texts, isUpdate);
    syntaxError(token, `expected ${expected}, found ${found}`, hint ?? 'Correct the text there');
  }
}
