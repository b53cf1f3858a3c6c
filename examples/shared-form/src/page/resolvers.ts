import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { schemaOf } from 'classwire';
import { type Context, Member } from '../shared/member.js';
import { texts } from './language.js';

const context: Context = { texts };

// A form is input, so it is read as the server reads it: with the password, and without the id.
export const signUpResolver = standardSchemaResolver(
  schemaOf(Member, { keys: 'properties', asyncChecks: 'skip', context }),
);

// An edit has only some of the fields, and needs no password.
export const editResolver = standardSchemaResolver(
  schemaOf(Member, { keys: 'properties', asyncChecks: 'skip', context, partial: true }),
);
