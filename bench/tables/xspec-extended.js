import { timestamps, versioned } from 'dynamodb-xspec/sdk';
import { open as openPlain } from './xspec.js';

const stamps = timestamps('createdAt', 'updatedAt');

// A batch cannot check a version, so it has the timestamps alone.
export const open = (client) => openPlain(client, [versioned('version'), stamps], [stamps]);
