import { type PlainCode, XspecError } from './error.js';
import { pathText, type Segments } from './segments.js';

const MAX_QUOTED_LENGTH = 200;

/** Every message has this one form. */
export const sentence = (problem: string, remedy: string): string => `Cannot ${problem}. ${remedy}.`;

/** `at` is the attribute at fault, for the error's `path`. */
export function fail(code: PlainCode, problem: string, remedy: string, at: Segments = []): never {
  // The path is copied, because nodes and the path cache share their segments.
  throw new XspecError(code, sentence(problem, remedy), at.length ? { path: [...at] } : {});
}

/** Keeps a name of any length from flooding a log. */
export const clip = (text: string): string =>
  text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;

/** An attribute as it reads in a message. */
export const named = (at: Segments): string => (at.length ? clip(pathText(at)) : 'the value');

/** A count as it reads in a message: 409,600. */
export const counted = (count: number): string => `${count}`.replace(/\B(?=(\d{3})+$)/g, ',');
