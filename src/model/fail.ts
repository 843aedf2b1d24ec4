import { type PlainCode, XspecError } from './error.js';
import { pathText, type Segments } from './segments.js';

/** Every message has this one form: `Cannot <problem> for <path>. <remedy>.` */
export function fail(
  code: PlainCode,
  problem: string,
  remedy: string,
  at: Segments = [],
  link = 'for',
): never {
  // The path is copied, because nodes and the path cache share their segments.
  throw new XspecError(
    code,
    `Cannot ${problem}${at.length ? ` ${link} ${pathText(at).slice(0, 200)}` : ''}. ${remedy}.`,
    at.length ? { path: [...at] } : {},
  );
}

export const checkLimit = (count: number, most: number, unit: string, at?: Segments): void => {
  if (count > most) fail('limit-exceeded', `use over ${most} ${unit}`, 'Send less, or split the request', at);
};
