/** A term that made a condition false. */
export interface FailedTerm {
  /** The term as it reads in a log, such as `age >= 18`. */
  readonly term: string;
  /** The first attribute that the term reads. Empty when it compares only values. */
  readonly path: readonly (string | number)[];
  /** What the item holds at `path`, or `undefined` when it holds nothing there. */
  readonly actual: unknown;
}

/** The fields of an error whose condition failed. */
export interface ConditionDetails {
  /** The item as stored, or `undefined` when there is none. */
  readonly item: Record<string, unknown> | undefined;
  /** The terms that made the condition false. */
  readonly failed: readonly FailedTerm[];
}

/** What became of one action of a canceled transaction. */
export interface CancellationReason extends ConditionDetails {
  /**
   * DynamoDB's code (`None` for an innocent action, `ConditionalCheckFailed`, `TransactionConflict`, …),
   * or `version-conflict`, `item-exists` or `item-missing`, as the same write would have on its own.
   */
  readonly code: string;
  /** DynamoDB's own words, where the fault is not a condition. They may quote a value. */
  readonly message?: string;
  /** The name of the action's table. */
  readonly table: string;
  /** The key of the action's item. */
  readonly key: Record<string, unknown>;
}

/** The fields that tell which item is at fault. */
export interface ItemDetails {
  /** The item's key, where a table knows it. */
  readonly key?: Record<string, unknown> | undefined;
  /** Of a bad entry of a batch: its position there, from 0. */
  readonly position?: number | undefined;
}

interface Details {
  'invalid-key': ItemDetails;
  'invalid-value': ItemDetails;
  syntax: {
    /** The offset of the fault in the text, from 0. */
    readonly position: number;
  };
  'condition-failed': ConditionDetails;
  'version-conflict': ConditionDetails;
  'item-exists': ConditionDetails;
  'outcome-unknown': {
    /** What is stored now, where a guarded write could learn it. */
    readonly item: Record<string, unknown> | undefined;
    /** Of a transaction: send the same actions with this token within ten minutes, and they are applied just once. */
    readonly token?: string | undefined;
  };
  'invalid-item': ItemDetails & {
    /** Whether the call made its write before the fault, where a table knows it. */
    readonly written?: boolean | undefined;
    /** `true` if an existing item was read, and was invalid by itself. The fault is then not that of the request. */
    readonly stored?: boolean | undefined;
  };
  'transaction-canceled': {
    /** One for each action, in the actions' order. */
    readonly reasons: readonly CancellationReason[];
  };
  'batch-incomplete': {
    /** What was not done, in the form of the call's argument: `{ put, delete }`, or the keys of a `batchGet`. */
    readonly unprocessed: { put: unknown[]; delete: unknown[] } | unknown[];
    /** Of a `batchWrite`: how many entries it took from each source. It never saw a stream's later entries. */
    readonly taken?: { put: number; delete: number };
    /** Of a `batchGet`: the results so far, with `undefined` for a key that was not read. */
    readonly items?: unknown[];
  };
}

/** The kind of fault that an `XspecError` reports. */
export type XspecErrorCode = PlainCode | keyof Details;

/** The codes that need no extra field. */
export type PlainCode =
  | 'invalid-path'
  | 'invalid-value'
  | 'invalid-operand'
  | 'overlapping-paths'
  | 'limit-exceeded'
  | 'invalid-key-condition'
  | 'empty-expression'
  | 'unused-part'
  | 'invalid-update'
  | 'invalid-key'
  | 'invalid-item'
  | 'item-missing'
  | 'invalid-cursor';

/** The extra fields of an error with this code. */
export type DetailsOf<Code> = Code extends keyof Details ? Details[Code] : unknown;

/** The field that any error may have. */
export interface Located {
  /** The attribute at fault, as segments, where there is one. */
  readonly path?: readonly (string | number)[] | undefined;
}

/** The one error that this library throws. Narrowing on `code` types its extra fields. */
export type XspecError<Code extends XspecErrorCode = XspecErrorCode> = Code extends unknown
  ? Error & Located & { readonly code: Code } & DetailsOf<Code>
  : never;

/** The fields that hold no stored value, and so may show in a log. */
const PRINTABLE_FIELDS = ['path', 'position', 'stored', 'taken', 'token', 'written'];

/** An accessor that is not enumerable, since Node prints even a hidden `cause` if it is a plain property. */
export function defineHidden(error: object, field: string, initial: unknown): void {
  let value = initial;
  const set = (next: unknown): void => {
    value = next;
  };
  Object.defineProperty(error, field, { get: () => value, set, configurable: true });
}

/**
 * The one error that this library throws. Printing it shows attributes and types, never a stored value.
 * @see {@link isXspecError}, which tells one from any other error.
 */
export const XspecError = class extends Error {
  constructor(code: XspecErrorCode, message: string, details: object = {}) {
    super(message);
    Object.assign(this, { name: 'XspecError', code });
    addDetails(this, details);
  }

  /** Returns an `Error`, since a logger such as Powertools' looks for a stack only in what `toJSON` returns. */
  toJSON(): object {
    return Object.assign(new Error(), this, { message: this.message, stack: this.stack });
  }
} as unknown as {
  new <Code extends XspecErrorCode>(
    code: Code,
    message: string,
    details?: Located & { cause?: unknown } & DetailsOf<Code>,
  ): XspecError<Code>;
  readonly prototype: XspecError;
};

/** Adds fields to an error, for code that knows more than the place that threw it. */
export function addDetails(error: Error, details: object): void {
  for (const [field, value] of Object.entries(details)) {
    if (PRINTABLE_FIELDS.includes(field)) Object.assign(error, { [field]: value });
    else defineHidden(error, field, value);
  }
}

/** Adds a sentence to the message of an error that was caught. */
export function addToMessage(error: Error, sentence: string): void {
  const message = `${error.message} ${sentence}`;
  // The stack has its own copy of the message, and is what gets logged.
  if (error.stack) error.stack = error.stack.replace(error.message, () => message);
  error.message = message;
}
