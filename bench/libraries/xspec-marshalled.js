import { marshallSpec } from 'dynamodb-xspec/sdk';
import * as plain from './xspec.js';

export const marshals = true;
export const update = (i) => marshallSpec(plain.update(i));
export const query = (i) => marshallSpec(plain.query(i));
export const adHoc = (body) => marshallSpec(plain.adHoc(body));
