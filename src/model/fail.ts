import { type PlainCode, XspecError } from './error.js';
import { pathText, type Segments } from './segments.js';

/** Every message has this one form: `Cannot <problem> for <path>. <remedy>.` */
export function fail(code: PlainCode, problem: string, remedy: string, at: Segments = []): never {
  // The path is copied, because nodes and the path cache share their segments.
  throw new XspecError(
    code,
    `Cannot ${problem}${at.length ? ` for ${pathText(at).slice(0, 200)}` : ''}. ${remedy}.`,
    at.length ? { path: [...at] } : {},
  );
}
