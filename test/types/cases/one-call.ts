// The builder in one call, and what may be spread into a command.
import { UpdateCommand } from '@aws-sdk/lib-dynamodb';
import { diff, M, mergePatch, N, parseUpdate, paths, setAll, track } from 'dynamodb-xspec';
import type { User } from './model.js';

const target = { TableName: 't', Key: { id: '1' } };
const typed = paths<User>();

// Only a spec may be spread.
// @ts-expect-error
new UpdateCommand({ ...target, ...N('n').add(1) });
// @ts-expect-error
new UpdateCommand({ ...target, ...setAll({ n: 2 }) });
// @ts-expect-error
new UpdateCommand({ ...target, ...typed.setAll({ age: 2 }) });
// @ts-expect-error
new UpdateCommand({ ...target, ...M('m').setAll({ n: 2 }) });
// @ts-expect-error
new UpdateCommand({ ...target, ...diff({}, {}) });
// @ts-expect-error
new UpdateCommand({ ...target, ...mergePatch({}) });
// @ts-expect-error
new UpdateCommand({ ...target, ...parseUpdate('REMOVE a', {}) });
// @ts-expect-error
new UpdateCommand({ ...target, ...track({}).actions });
