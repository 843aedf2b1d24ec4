import type { NumberValue } from '@aws-sdk/lib-dynamodb';

export enum Role {
  Admin = 'admin',
  Guest = 'guest',
}
export type Email = string & { readonly brand: 'Email' };
export interface Comment {
  text: string;
  replies: Comment[];
  parent?: Comment;
}

export interface User {
  readonly org: string;
  id: string;
  status: 'active' | 'banned';
  age: number;
  admin: boolean;
  nickname?: string;
  deletedAt: string | null;
  role: Role;
  email: Email;
  big: bigint;
  exact: NumberValue;
  avatar: Uint8Array;
  tags: Set<string>;
  sizes?: ReadonlySet<'s' | 'm'>;
  scores: Set<number>;
  keys: Set<Uint8Array>;
  logins: { at: number; from?: string }[];
  frozen: readonly string[];
  grid: number[][];
  point: [number, string];
  balances: Record<string, number>;
  byYear: Record<number, string>;
  limits: Record<'day' | 'week', number>;
  lookup: Map<string, { n: number }>;
  profile: { city: string; country: string; zip?: number; geo?: { lat: number } | null };
  both: { a: string } & { b: number };
  flags: { [flag: `flag_${string}`]: boolean };
  thread: Comment;
  'a.b': string;
  meta: unknown;
  // biome-ignore lint/suspicious/noExplicitAny: users have such fields
  loose: any;
}

export interface Customer {
  pk: string;
  kind: 'customer';
  name: string;
}
export interface Order {
  pk: string;
  kind: 'order';
  total: number;
  note?: string;
}

export type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** Compiles only if the argument has exactly the type `Expected`. */
export declare function is<Expected>(): <Actual>(actual: Actual, ...mismatch: Equal<Actual, Expected> extends true ? [] : [Expected]) => void;
