import type { XspecError, XspecErrorCode } from './error.js';
import { fail } from './fail.js';
import { describe } from './javascript.js';

/**
 * Whether this is one of the library's errors, with one of these codes if you name any. Unlike `instanceof`, it knows the
 * errors of another copy of the library, as in a program with both `import` and `require`.
 * @example if (isXspecError(error, 'condition-failed', 'version-conflict')) console.log(error.failed)
 */
export function isXspecError<Code extends XspecErrorCode = XspecErrorCode>(
  error: unknown,
  ...codes: Code[]
): error is XspecError<Code> {
  const wanted: readonly unknown[] = isFromFilter(codes) ? [] : codes;
  for (const code of wanted) {
    if (typeof code !== 'string') {
      fail(
        'invalid-operand',
        `use ${describe(code)} as an error's code`,
        "Pass the codes one by one, as in isXspecError(error, 'syntax')",
      );
    }
  }
  if (Object.prototype.toString.call(error) !== '[object Error]') return false;
  const { name, code } = error as XspecError;
  return name === 'XspecError' && (!wanted.length || wanted.includes(code));
}

/** `errors.filter(isXspecError)` passes a position and the array after each error. */
const isFromFilter = ([position, array]: readonly unknown[]): boolean =>
  typeof position === 'number' && Array.isArray(array);

/** The result of `run`, or `undefined` where the library refuses it. */
export function unlessRefused<Result>(run: () => Result): Result | undefined {
  try {
    return run();
  } catch (error) {
    if (isXspecError(error)) return undefined;
    throw error;
  }
}
