// The HTTP handlers of the service.
import { and, isXspecError } from 'dynamodb-xspec';
import { isoDate, transactWrite } from 'dynamodb-xspec/sdk';
import { z } from 'zod';
import { type Handler, type HttpEvent, type HttpResponse, jsonBody, respond } from '../http.js';
import { list } from './listing.js';
import { orderSchema, userSchema } from './model.js';
import type { Tables } from './tables.js';

const signUpBody = userSchema.pick({ name: true, email: true, team: true });
const emailBody = userSchema.pick({ email: true });
const orderBody = orderSchema.pick({ total: true, coupon: true });
/** What a user may change. Their address is not among it, since its claim would have to change too. */
const patchBody = z.strictObject({
  name: z.string().optional(),
  team: z.string().nullish(),
  profile: z
    .strictObject({
      city: z.string().nullish(),
      newsletter: z.strictObject({ weekly: z.boolean().optional() }).nullish(),
    })
    .nullish(),
});
const listQuery = z.object({
  status: orderSchema.shape.status.optional(),
  since: z.coerce.date().optional(),
  limit: z.coerce.number().int().min(1).max(100).default(20),
  after: z.string().optional(),
  before: z.string().optional(),
});

function respondTo(error: unknown): HttpResponse {
  if (error instanceof z.ZodError) return respond(400, { error: z.prettifyError(error) });
  if (!isXspecError(error)) throw error;
  if (error.code === 'item-missing') return respond(404, { error: 'Not found.' });
  if (error.code === 'item-exists') return respond(409, { error: 'It exists already.' });
  if (error.code === 'transaction-canceled') {
    const taken = error.reasons.findIndex(({ code }) => code === 'item-exists');
    const message =
      taken < 0 ? 'Try again.' : taken === 0 ? 'The user exists already.' : 'The address is taken.';
    return respond(409, { error: message });
  }
  if (error.code === 'invalid-cursor' || (error.code === 'invalid-item' && !error.written))
    return respond(400, { error: error.message });
  throw error;
}

/** Hands a handler the parameters of its path. */
const handler =
  (
    handle: (path: { user: string; order: string; name: string }, event: HttpEvent) => Promise<HttpResponse>,
  ): Handler =>
  (event) => {
    const { user = '', order = '', name = '' } = event.pathParameters ?? {};
    return handle({ user, order, name }, event).catch(respondTo);
  };

export const api = ({ users, orders, claims, account }: Tables) => ({
  /** PUT /users/{user}: the user and the claim on their address are made together, or not at all. */
  signUp: handler(async ({ user }, event) => {
    const body = signUpBody.parse(jsonBody(event));
    await transactWrite([
      users.tx.create({ user, ...body }),
      claims.tx.create({ email: body.email, owner: user }),
    ]);
    return respond(201, { user });
  }),

  /** GET /users/{user}: the user and their orders, in one query. */
  getUser: handler(async ({ user }) => {
    const { users: found, orders } = await account.query({ user }).grouped();
    return found[0] ? respond(200, { ...found[0], orders }) : respond(404, { error: 'Not found.' });
  }),

  /** PATCH /users/{user}, with a JSON Merge Patch. */
  patchUser: handler(async ({ user }, event) =>
    respond(200, await users.patch({ user }, patchBody.parse(jsonBody(event)))),
  ),

  /** PUT /users/{user}/email: the claim moves with the address. */
  changeEmail: handler(async ({ user }, event) => {
    const { email } = emailBody.parse(jsonBody(event));
    const old = await users.get({ user }, { consistentRead: true });
    if (!old) return respond(404, { error: 'Not found.' });
    const claim = claims.tx.create({ email, owner: user });
    const isSameClaim = email.toLowerCase() === old.email.toLowerCase();
    await transactWrite([
      users.tx.patch({ user }, { email }, { expectedVersion: old.version }),
      ...(isSameClaim ? [] : [claim, claims.tx.delete({ email: old.email })]),
    ]);
    return respond(200, { email });
  }),

  /** GET /teams/{name}/users */
  listTeam: handler(async ({ name }) =>
    respond(200, await users.query({ team: name }, { index: 'gsi1' }).page()),
  ),

  /** PUT /users/{user}/orders/{order} */
  placeOrder: handler(async ({ user, order }, event) =>
    respond(201, await orders.create({ user, order, ...orderBody.parse(jsonBody(event)) })),
  ),

  /** POST /users/{user}/orders/{order}/payment: a paid order no longer expires, and both indexes follow. */
  payOrder: handler(async ({ user, order }) =>
    respond(200, await orders.patch({ user, order }, { status: 'paid', expiresAt: null })),
  ),

  /** GET /users/{user}/orders?status=…&since=…&limit=…&after=…&before=… */
  listOrders: handler(async ({ user }, { queryStringParameters }) => {
    const { status, since, ...paging } = listQuery.parse(queryStringParameters ?? {});
    const { S } = orders.paths;
    const filter = and(status && S('status').eq(status), since && S('createdAt').ge(isoDate.encode(since)));
    return respond(200, await list(orders, { user }, { filter, ...paging }));
  }),

  /** GET /orders/open?since=…, of all users */
  listOpen: handler(async (_, { queryStringParameters }) => {
    const { since } = listQuery.parse(queryStringParameters ?? {});
    return respond(
      200,
      await orders.query({ status: 'open', createdAt: { ge: since } }, { index: 'gsi1' }).page(),
    );
  }),

  /** GET /coupons/{name} */
  countUses: handler(async ({ name }) =>
    respond(200, {
      uses: await orders.query({ status: 'paid', coupon: name }, { index: 'byCoupon' }).count(),
    }),
  ),
});
