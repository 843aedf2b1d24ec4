import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { fail } from '../../model/fail.js';
import { describe, isObject, pick } from '../../model/javascript.js';
import type { Path } from '../../model/path.js';
import { isSameOrAbsent } from '../../model/values/compare.js';
import { toPathNode } from '../../operands/arguments.js';
import { ONE_PATH, refuseExtra } from '../../operands/extra.js';
import type { TableConfig } from '../definition/config.js';
import { type DecodeOptions, WHOLE_ITEM } from '../mapping/decode.js';
import { isOfKind } from '../rules/kinds.js';
import { EXACT, fromBase64, pickFromWire, wireReader } from '../support/wire/from-wire.js';
import type { WireItem } from '../support/wire/to-wire.js';
import { toResult } from './to-result.js';

/** A record of DynamoDB Streams, as Lambda or the SDK gives it, or one that DynamoDB has sent to Kinesis. */
export interface StreamRecord {
  readonly eventName?: string | undefined;
  readonly userIdentity?: unknown;
  /** Only a record that was sent to Kinesis has this and `tableName`. */
  readonly recordFormat?: string | undefined;
  readonly tableName?: string | undefined;
  readonly dynamodb?:
    | {
        readonly Keys?: object | undefined;
        readonly OldImage?: object | undefined;
        readonly NewImage?: object | undefined;
        readonly SequenceNumber?: string | undefined;
      }
    | undefined;
}

/** The same, with a `SequenceNumber` of any type, since `fromStream` does not read it. */
export interface ReadableRecord extends Omit<StreamRecord, 'dynamodb'> {
  readonly dynamodb?: Omit<NonNullable<StreamRecord['dynamodb']>, 'SequenceNumber'> | undefined;
}

/** The old image is not validated, so that the record of an invalid item's repair can be read. */
const BEFORE: DecodeOptions = { ...WHOLE_ITEM, unchecked: true };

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
      adviceForWrappedRecord(record),
    );
  }
  const { eventName, dynamodb } = record;
  const [keys, ...images] = [dynamodb.Keys, dynamodb.OldImage, dynamodb.NewImage].map(
    (part) => part && itemIn(config, record, part as WireItem),
  );
  const [before, after] = images.map((image) => (image && isOfKind(config, image) ? image : undefined));
  const lacksOld = !dynamodb.OldImage && (eventName === 'MODIFY' || eventName === 'REMOVE');
  const lacksNew = !dynamodb.NewImage && (eventName === 'MODIFY' || eventName === 'INSERT');
  return {
    key: pickFromWire(keys ?? images[0] ?? images[1] ?? {}, config.key.names, EXACT),
    expired: eventName === 'REMOVE' && isDynamoDB(record.userIdentity),
    before: await toResult(config, before, BEFORE),
    after: await toResult(config, after, WHOLE_ITEM),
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

/** Other services deliver a stream's record inside an event of their own. */
function adviceForWrappedRecord(event: unknown): string {
  const { detail, body, kinesis, Sns } = Object(event) as Record<string, unknown>;
  if (detail !== undefined) return 'In an EventBridge event the record is its detail, so pass event.detail';
  if (body !== undefined) return 'In an SQS message the record is its body, so pass JSON.parse(message.body)';
  if (Sns !== undefined) return 'In an SNS record it is the message, so pass JSON.parse(record.Sns.Message)';
  if (kinesis !== undefined)
    return "In a Kinesis record it is the data, so pass JSON.parse(Buffer.from(record.kinesis.data, 'base64').toString())";
  return 'Pass each of event.Records on its own';
}

/** Lambda and Kinesis write the field as `principalId`, and the SDK as `PrincipalId`. */
function isDynamoDB(identity: unknown): boolean {
  const { principalId, PrincipalId } = Object(identity) as Record<string, unknown>;
  return (principalId ?? PrincipalId) === 'dynamodb.amazonaws.com';
}

function itemIn({ key }: TableConfig, { recordFormat, tableName }: StreamRecord, part: WireItem): WireItem {
  const isRaw = (value: unknown): boolean => isObject(value) && ['S', 'N', 'B'].some((type) => type in value);
  if (!Object.values(pick(part, key.names)).every(isRaw)) {
    fail(
      'invalid-item',
      "read a stream record whose values are not in DynamoDB's form",
      "Pass the raw record, as it was before a parser such as Powertools' unmarshalled it",
    );
  }
  return recordFormat === undefined && tableName === undefined
    ? part
    : (fromKinesis({ M: part }).M as WireItem);
}

/** In a Kinesis record, each binary is base64-encoded twice. */
function fromKinesis(value: AttributeValue): AttributeValue {
  const bytesOf = (text: unknown): Uint8Array => fromBase64(atob(text as string));
  if (value.B) return { B: bytesOf(value.B) };
  if (value.BS) return { BS: value.BS.map(bytesOf) };
  if (value.L) return { L: value.L.map(fromKinesis) };
  if (!value.M) return value;
  return { M: Object.fromEntries(Object.entries(value.M).map(([name, each]) => [name, fromKinesis(each)])) };
}
