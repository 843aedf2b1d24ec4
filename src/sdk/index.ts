export type { MergePatch } from '../operands/types/patches.js';
export type { Client, RequestEvent, TableOptions } from './definition/config.js';
export type { Extension, Read, Write } from './extensions/extension.js';
export { timestamps } from './extensions/timestamps.js';
export { validated } from './extensions/validated.js';
export { type Versioning, versioned } from './extensions/versioned.js';
export { epochSeconds, isoDate } from './mapping/dates.js';
export type { Codec, Converter } from './mapping/mapping.js';
export type * from './nameable.js';
export type { Page, Results } from './queries/paging/results.js';
export type { StreamRecord } from './reads/stream.js';
export { type MarshalledSpec, marshallSpec } from './support/wire/marshall-spec.js';
export type { Saved, StreamChange, TransactionActions } from './table/calls.js';
export {
  type Collection,
  type CollectionEntry,
  type CollectionResults,
  collection,
} from './table/collection.js';
export type { InputOf, ItemOf, KeyOf } from './table/item-of.js';
export type { Layout } from './table/layout.js';
export type { QueryOptions, ScanOptions } from './table/options.js';
export type { Holding } from './table/shapes.js';
export { table } from './table/table.js';
export type { TableOf } from './table/table-of.js';
export type { Table, UnkeyedTable } from './table/types.js';
export type { TransactionGet, TransactionWrite } from './transactions/actions.js';
export { transactGet } from './transactions/get.js';
export { transactWrite } from './transactions/write.js';
