// The tokens that the library makes. The SDK would make one too, but the caller could not get it for a retry.
//
// Each is a UUID of the form 0d0ab7ed-tttt-8ttt-tttt-rrrrrrrrrrrr, where t is the time in hexadecimal milliseconds
// and r is random. Earlier releases made UUIDs with the same first group and no time, whose third group starts with
// 4.

const MARK = '0d0ab7ed';
const WITH_TIME = /^0d0ab7ed-([\da-f]{4})-8([\da-f]{3})-([\da-f]{4})-/;

/** DynamoDB remembers a token for ten minutes. The rest allows for a request on its way, and for clocks that differ. */
const SAFE_AGE_MS = 10 * 60_000 - 15_000;

export function newToken(): string {
  const time = Date.now().toString(16).padStart(11, '0');
  return `${MARK}-${time.slice(0, 4)}-8${time.slice(4, 7)}-${time.slice(7)}-${crypto.randomUUID().slice(-12)}`;
}

export const isOwnToken = (token: string): boolean => token.startsWith(`${MARK}-`);

/** The time until which DynamoDB surely remembers a token. A token that carries no time is taken to be new. */
export function safeUntil(token: string): number {
  const digits = WITH_TIME.exec(token)?.slice(1).join('');
  return (digits ? Number.parseInt(digits, 16) : Date.now()) + SAFE_AGE_MS;
}
