import { type Action, paths, XspecError } from 'dynamodb-xspec';
import { type Handler, jsonBody, respond } from './http.js';
import type { User, Users } from './users.js';

const { S } = paths<User>();

/** The allow-list: what each field does with its value. Any other field or value gives `undefined`. */
function actionFor(field: string, value: unknown): Action<User> | undefined {
  if (field === 'nickname' && value === null) return S('nickname').remove();
  return (field === 'name' || field === 'nickname') && typeof value === 'string'
    ? S(field).set(value)
    : undefined;
}

/** PATCH /orgs/{org}/users/{id}, with the version that the caller read in If-Match. */
export const patchUser =
  (users: Users): Handler =>
  async (event) => {
    const { org = '', id = '' } = event.pathParameters ?? {};
    const version = /^"?(\d{1,15})"?$/.exec(event.headers?.['if-match'] ?? '')?.[1];
    if (!version) return respond(428, { error: 'Send the version in If-Match.' });
    const actions = Object.entries(jsonBody(event) ?? {}).map(([field, value]) => actionFor(field, value));
    if (!actions.length || actions.includes(undefined))
      return respond(400, { error: 'Send name or nickname as strings.' });
    try {
      // Without the condition, an update of a missing user would create one.
      return respond(
        200,
        await users.update({ org, id }, actions, {
          condition: S('id').exists(),
          expectedVersion: Number(version),
        }),
      );
    } catch (error) {
      if (!(error instanceof XspecError)) throw error;
      if (error.code === 'condition-failed') return respond(404, { error: 'No such user.' });
      if (error.code === 'version-conflict') return respond(412, { version: error.item?.version });
      return respond(400, { error: error.message });
    }
  };
