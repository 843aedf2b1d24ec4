// The tokens that the library makes. The SDK would make one too, but tell nobody.
/** The first group of the UUID, by which any process knows such a token. */
const MARK = '0d0ab7ed';

export const newToken = (): string => MARK + crypto.randomUUID().slice(MARK.length);

export const isOwnToken = (token: string): boolean => token.startsWith(`${MARK}-`);
