// DynamoDB's limits. docs/dynamodb-rules.md says how each is counted.
export const MAX_TEXT_BYTES = 4096;
export const MAX_OPERATORS = 300;
export const MAX_IN_OPERANDS = 100;
export const MAX_SEARCH_TERMS = 50;
export const MAX_DEPTH = 32;
/** Some regions refuse a condition's value at the full depth. */
export const MAX_CONDITION_DEPTH = 31;
export const MAX_INDEX = 2_147_483_647;
export const MAX_NAME_BYTES = 65_535;
export const MAX_ITEM_BYTES = 409_600;
/** One expression's text, plus every name and value as often as it is used. */
export const MAX_EXPRESSION_BYTES = 1_048_576;
export const MAX_REQUEST_BYTES = 2_097_152;
/** The smallest key there is: a name of one byte and a value of one byte. */
export const MIN_KEY_BYTES = 2;
/** Of a global index's partition key, and of its sort key. */
export const MAX_KEY_ATTRIBUTES = 4;
/** What DynamoDB counts for a list or map itself, and for each of its elements. */
export const CONTAINER_BYTES = 3;
export const ELEMENT_BYTES = 1;
export const MAX_PARTITION_KEY_BYTES = 2048;
export const MAX_SORT_KEY_BYTES = 1024;
export const MAX_BATCH_GETS = 100;
export const MAX_BATCH_WRITES = 25;
export const MAX_TRANSACTION_ACTIONS = 100;
export const MAX_TRANSACTION_BYTES = 4_194_304;
export const MAX_SCAN_SEGMENTS = 1_000_000;
