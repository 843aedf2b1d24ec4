import { isXspecError } from 'dynamodb-xspec';
import { z } from 'zod';
import { type Handler, jsonBody, respond } from './http.js';
import type { Users } from './users.js';

/** What a caller may change. `patch` writes every field that it is given, so `role` must not get through. */
const changes = z.strictObject({
  name: z.string().optional(),
  nickname: z.string().nullish(),
  profile: z.strictObject({ city: z.string().nullish(), country: z.string().nullish() }).nullish(),
});

/** PATCH /orgs/{org}/users/{id}, with a JSON Merge Patch, and in If-Match the version that the caller read. */
export const patchUser =
  (users: Users): Handler =>
  async (event) => {
    const { org = '', id = '' } = event.pathParameters ?? {};
    const version = /^"?(\d{1,15})"?$/.exec(event.headers?.['if-match'] ?? '')?.[1];
    if (!version) return respond(428, { error: 'Send the version in If-Match.' });
    const body = changes.safeParse(jsonBody(event));
    if (!body.success) return respond(400, { error: z.prettifyError(body.error) });
    try {
      return respond(200, await users.patch({ org, id }, body.data, { expectedVersion: Number(version) }));
    } catch (error) {
      if (!isXspecError(error)) throw error;
      if (error.code === 'item-missing') return respond(404, { error: 'No such user.' });
      if (error.code === 'version-conflict') return respond(412, { version: error.item?.version });
      if (error.code === 'outcome-unknown')
        return respond(503, { error: 'The change may have been made. Read the user again.' });
      return respond(400, { error: error.message });
    }
  };
