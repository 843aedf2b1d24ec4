// The HTTP handlers of the service.
import { and, XspecError } from 'dynamodb-xspec';
import { isoDate, transactWrite } from 'dynamodb-xspec/sdk';
import { z } from 'zod';
import { type Handler, type HttpResponse, jsonBody, respond } from '../http.js';
import { claimKey, orderKey, orderSchema, userKey, userSchema } from './model.js';
import { Repository } from './repository.js';
import type { Tables } from './tables.js';

const DAY_MS = 24 * 60 * 60 * 1000;

const signUpBody = userSchema.pick({ name: true, email: true });
const orderBody = orderSchema.pick({ total: true });
/** What a user may change. Their address is not among it, since its claim would have to change too. */
const patchBody = z.strictObject({
  name: z.string().optional(),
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
  if (!(error instanceof XspecError)) throw error;
  if (error.code === 'item-missing') return respond(404, { error: 'Not found.' });
  if (error.code === 'item-exists') return respond(409, { error: 'It exists already.' });
  if (error.code === 'invalid-cursor' || (error.code === 'invalid-item' && !error.written))
    return respond(400, { error: error.message });
  throw error;
}

const handler =
  (handle: Handler): Handler =>
  (event) =>
    handle(event).catch(respondTo);

export function api({ users, orders, claims }: Tables, now = (): Date => new Date()) {
  const userRepository = new Repository(users);
  const orderRepository = new Repository(orders);

  return {
    /** PUT /users/{user}: the user and the claim on their address are made together, or not at all. */
    signUp: handler(async (event) => {
      const { user: id = '' } = event.pathParameters ?? {};
      const { name, email } = signUpBody.parse(jsonBody(event));
      const createdAt = now();
      try {
        await transactWrite([
          users.tx.create({ ...userKey(id), type: 'user', name, email, createdAt }),
          claims.tx.create({ ...claimKey(email), type: 'email', owner: id, createdAt }),
        ]);
      } catch (error) {
        if (!(error instanceof XspecError && error.code === 'transaction-canceled')) throw error;
        const [userExists, emailIsTaken] = error.reasons.map(({ code }) => code === 'item-exists');
        if (!userExists && !emailIsTaken) throw error;
        return respond(409, { error: userExists ? 'The user exists already.' : 'The address is taken.' });
      }
      return respond(201, { id });
    }),

    /** GET /users/{user} */
    getUser: handler(async ({ pathParameters }) => {
      const user = await userRepository.get(userKey(pathParameters?.user ?? ''));
      return user ? respond(200, user) : respond(404, { error: 'Not found.' });
    }),

    /** PATCH /users/{user}, with a JSON Merge Patch. */
    patchUser: handler(async (event) => {
      const changes = patchBody.parse(jsonBody(event));
      return respond(200, await userRepository.patch(userKey(event.pathParameters?.user ?? ''), changes));
    }),

    /** PUT /users/{user}/orders/{order} */
    placeOrder: handler(async (event) => {
      const { user = '', order = '' } = event.pathParameters ?? {};
      const { total } = orderBody.parse(jsonBody(event));
      const createdAt = now();
      const expiresAt = new Date(createdAt.getTime() + DAY_MS);
      return respond(
        201,
        await orders.create({
          ...orderKey(user, order),
          type: 'order',
          status: 'open',
          total,
          createdAt,
          expiresAt,
        }),
      );
    }),

    /** POST /users/{user}/orders/{order}/payment: a paid order no longer expires. */
    payOrder: handler(async ({ pathParameters }) => {
      const { user = '', order = '' } = pathParameters ?? {};
      return respond(
        200,
        await orderRepository.patch(orderKey(user, order), { status: 'paid', expiresAt: null }),
      );
    }),

    /** GET /users/{user}/orders?status=…&since=…&limit=…&after=…&before=… */
    listOrders: handler(async ({ pathParameters, queryStringParameters }) => {
      const { status, since, ...paging } = listQuery.parse(queryStringParameters ?? {});
      const { S } = orders.paths;
      const filter = and(status && S('status').eq(status), since && S('createdAt').ge(isoDate.encode(since)));
      const { pk, sk: prefix } = orderKey(pathParameters?.user ?? '', '');
      return respond(200, await orderRepository.list(pk, prefix, { filter, ...paging }));
    }),
  };
}
