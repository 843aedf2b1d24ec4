export type { MergePatch } from '../operands/types/patches.js';
export type { Client, RequestEvent, TableOptions } from './definition/config.js';
export type { Extension, Read, Write } from './extensions/extension.js';
export { timestamps } from './extensions/timestamps.js';
export { validated } from './extensions/validated.js';
export { type Versioning, versioned } from './extensions/versioned.js';
export { epochSeconds, isoDate, isoDay } from './mapping/dates.js';
export type { Codec, Converter } from './mapping/mapping.js';
export type * from './nameable.js';
export type { Page, Results } from './queries/paging/results.js';
export type { StreamRecord } from './reads/stream.js';
export { type MarshalledSpec, marshallSpec } from './support/wire/marshall-spec.js';
export {
  type Collection,
  type CollectionEntry,
  type CollectionResults,
  collection,
} from './table/collection.js';
export { table } from './table/table.js';
export type { Saved, StreamChange, TransactionActions } from './table/types/calls.js';
export type { InputOf, ItemOf, KeyOf } from './table/types/item-of.js';
export type { Holding } from './table/types/items.js';
export type { Layout } from './table/types/layout.js';
export type { QueryOptions, ScanOptions } from './table/types/options.js';
export type { Table, UnkeyedTable } from './table/types/table.js';
export type { TableOf } from './table/types/table-of.js';
export type { TransactionGet, TransactionWrite } from './transactions/actions.js';
export { transactGet } from './transactions/get.js';
export { transactWrite } from './transactions/write.js';
