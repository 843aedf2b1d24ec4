// Each kind of item has one schema, and its type comes from that.
import { z } from 'zod';

/** `validated` sees the stored item, where a date is text or seconds. Coercion takes those, and the type is still `Date`. */
const date = z.coerce.date();
const keyed = { pk: z.string(), sk: z.string(), createdAt: date, version: z.number() };

export const userSchema = z.object({
  ...keyed,
  type: z.literal('user'),
  name: z.string().min(1),
  email: z.email(),
  profile: z
    .object({ city: z.string().optional(), newsletter: z.object({ weekly: z.boolean() }).optional() })
    .optional(),
});

export const orderSchema = z.object({
  ...keyed,
  type: z.literal('order'),
  total: z.number().positive(),
  status: z.enum(['open', 'paid']),
  /** The table's TTL attribute. An order that is not paid by then is deleted. */
  expiresAt: date.optional(),
});

/** Holds an address for one user, since DynamoDB has no unique index. */
const claimSchema = z.object({ ...keyed, type: z.literal('email'), owner: z.string() });

export const itemSchema = z.discriminatedUnion('type', [userSchema, orderSchema, claimSchema]);

export type Item = z.infer<typeof itemSchema>;
export type User = z.infer<typeof userSchema>;
export type Order = z.infer<typeof orderSchema>;

export const userKey = (id: string) => ({ pk: `USER#${id}`, sk: 'PROFILE' });
export const orderKey = (user: string, id: string) => ({ pk: `USER#${user}`, sk: `ORDER#${id}` });
export const claimKey = (email: string) => ({ pk: `EMAIL#${email.toLowerCase()}`, sk: 'CLAIM' });
