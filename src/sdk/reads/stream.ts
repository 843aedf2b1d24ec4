import { fail } from '../../model/fail.js';
import { describe, isObject } from '../../model/javascript.js';
import type { Path } from '../../model/path.js';
import { isSameOrAbsent } from '../../model/values/compare.js';
import { toPathNode } from '../../operands/arguments.js';
import { ONE_PATH, refuseExtra } from '../../operands/extra.js';
import type { TableConfig } from '../definition/config.js';
import { isOwnKind } from '../definition/kinds.js';
import { WHOLE } from '../mapping/decode.js';
import { present } from '../mapping/results.js';
import { wireReader } from '../wire/from-wire.js';
import type { WireItem } from '../wire/to-wire.js';

/** A record of DynamoDB Streams, as Lambda or the SDK gives it. */
export interface StreamRecord {
  readonly eventName?: string | undefined;
  readonly dynamodb?:
    | { readonly OldImage?: object | undefined; readonly NewImage?: object | undefined }
    | undefined;
}

export async function fromStream(
  config: TableConfig,
  record: StreamRecord,
  ...extra: unknown[]
): Promise<object> {
  refuseExtra('fromStream', extra, 'Pass one record');
  if (!isObject(record?.dynamodb)) {
    fail(
      'invalid-value',
      `read ${describe(record)} as a stream record: it has no field dynamodb`,
      'Pass each of event.Records on its own',
    );
  }
  const { eventName, dynamodb } = record;
  const [before, after] = ([dynamodb.OldImage, dynamodb.NewImage] as (WireItem | undefined)[]).map((image) =>
    image && isOwnKind(config, image) ? image : undefined,
  );
  const lacksOld = !dynamodb.OldImage && (eventName === 'MODIFY' || eventName === 'REMOVE');
  const lacksNew = !dynamodb.NewImage && (eventName === 'MODIFY' || eventName === 'INSERT');
  return {
    before: await present(config, before, WHOLE),
    after: await present(config, after, WHOLE),
    changed(path: Path, ...others: unknown[]): boolean {
      refuseExtra('changed', others, ONE_PATH);
      if (lacksOld || lacksNew) {
        fail(
          'invalid-item',
          `tell what changed: the record lacks the ${lacksOld ? 'old' : 'new'} image`,
          "Set the stream's view type to NEW_AND_OLD_IMAGES",
        );
      }
      const at = toPathNode(path).segments;
      return !isSameOrAbsent(wireReader(before)(at), wireReader(after)(at));
    },
  };
}
