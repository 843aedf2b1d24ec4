import { type Client, type Table, table, timestamps, versioned } from 'dynamodb-xspec/sdk';

export interface User {
  org: string;
  id: string;
  name: string;
  nickname?: string;
  profile?: { city?: string; country?: string };
  role: 'member' | 'admin';
  version: number;
  createdAt: string;
  updatedAt: string;
}

export type Users = Table<User, 'org' | 'id', never, 'version' | 'createdAt' | 'updatedAt'>;

export const usersTable = (client: Client, name: string): Users =>
  table<User>(client, name, { numbers: 'rounded' })
    .key('org', 'id')
    .use(versioned('version'), timestamps('createdAt', 'updatedAt'));
