// Each kind of item has one schema, and its type comes from that. The schemas are strict, since a table stores any field.
import { z } from 'zod';

/** `validated` sees the stored item, where a date is text or seconds. Coercion takes those, and the type is still `Date`. */
const date = z.coerce.date();
const common = { createdAt: date, version: z.number() };

export const userSchema = z.strictObject({
  ...common,
  type: z.literal('user'),
  user: z.string(),
  team: z.string().optional(),
  name: z.string().min(1),
  email: z.email(),
  profile: z
    .strictObject({
      city: z.string().optional(),
      newsletter: z.strictObject({ weekly: z.boolean() }).optional(),
    })
    .optional(),
});

export const orderSchema = z.strictObject({
  ...common,
  type: z.literal('order'),
  user: z.string(),
  order: z.string(),
  coupon: z.string().optional(),
  total: z.number().positive(),
  status: z.enum(['open', 'paid']),
  /** The table's TTL attribute. An order that is not paid by then is gone. */
  expiresAt: date.optional(),
});

/** Holds an address for one user, since DynamoDB has no unique index. */
export const claimSchema = z.strictObject({ type: z.literal('email'), email: z.email(), owner: z.string() });

export type User = z.infer<typeof userSchema>;
export type Order = z.infer<typeof orderSchema>;
export type Claim = z.infer<typeof claimSchema>;
