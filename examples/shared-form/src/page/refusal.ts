import type { FieldPath, UseFormSetError } from 'react-hook-form';
import type { Member } from '../shared/member.js';
import { texts } from './language.js';

/** The server's messages, by the name of the property. */
export class Refusal extends Error {
  readonly messages: ReadonlyMap<string | undefined, string>;

  constructor(messages: ReadonlyMap<string | undefined, string>) {
    super('The server has refused the request.');
    this.messages = messages;
  }
}

/** Shows each message of the server at its field, and any other failure below the form. */
export function showFailure(error: unknown, fields: FieldPath<Member>[], setError: UseFormSetError<Member>): void {
  const messages = error instanceof Refusal ? error.messages : undefined;
  const refused = fields.filter((field: string): boolean => messages?.has(field) === true);
  for (const field of refused) setError(field, { message: messages?.get(field) }, { shouldFocus: true });
  if (refused.length > 0) return;
  console.error(error);
  setError('root', { message: texts.failed });
}
