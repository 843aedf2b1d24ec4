// Fakes and wrappers of `patch`.
import type { MergePatch } from 'dynamodb-xspec/sdk';
import { table } from 'dynamodb-xspec/sdk';

interface User {
  org: string;
  id: string;
  name: string;
  nickname?: string;
  profile: { city: string };
}
const users = table<User>(null as never, 'users').key('org', 'id');
declare const user: User;
declare function log(text: string): void;

export const annotated: Pick<typeof users, 'patch'> = {
  patch: async (key: Pick<User, 'org' | 'id'>, changes: MergePatch<User>) => ({ ...user, ...key, name: changes.name ?? user.name }),
};
export const reading: Pick<typeof users, 'patch'> = {
  patch: async (_key, changes) => ({ ...user, name: changes.name ?? user.name }),
};
export const wrapped: typeof users = {
  ...users,
  async patch(key, changes, options) {
    const patched = await users.patch(key, changes, options);
    log(patched.id);
    return patched;
  },
};
