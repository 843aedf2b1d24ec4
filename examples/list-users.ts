import { isXspecError, paths } from 'dynamodb-xspec';
import { type Handler, respond } from './http.js';
import type { User, Users } from './users.js';

const { S } = paths<User>();

/** GET /orgs/{org}/users?prefix=…&limit=…&cursor=… */
export const listUsers =
  (users: Users): Handler =>
  async (event) => {
    const { prefix, limit = '20', cursor } = event.queryStringParameters ?? {};
    try {
      const results = users.query(S('org').eq(event.pathParameters?.org ?? ''), {
        filter: prefix ? S('name').beginsWith(prefix) : undefined,
        projection: ['id', 'name'],
        limit: Math.min(Number(limit), 100),
        // Bounds the cost of a prefix that matches little. The page is then short, but has a cursor.
        maxPages: 5,
        cursor,
      });
      return respond(200, await results.page());
    } catch (error) {
      if (isXspecError(error)) return respond(400, { error: error.message });
      throw error;
    }
  };
