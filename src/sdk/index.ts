export type { Client, Codec } from './config.js';
export type { Extension, Read, Write } from './extension.js';
export { timestamps } from './extensions/timestamps.js';
export { validated } from './extensions/validated.js';
export { versioned } from './extensions/versioned.js';
export { type MarshalledSpec, marshallSpec } from './marshall-spec.js';
export { table } from './table.js';
export { transactGet, transactWrite } from './transactions.js';
export type {
  Page,
  QueryOptions,
  Results,
  Saved,
  ScanOptions,
  Table,
  TransactionActions,
  TransactionGet,
  TransactionWrite,
  UnkeyedTable,
} from './types.js';
