import type { UnmarshalIssue } from 'classwire';
import type { Repository } from 'typeorm';
import type { User } from './user.js';

/** What checks and messages are given for each request. */
export interface Context {
  readonly language: Language;
  readonly users: Repository<User>;
}

const TEXTS = {
  en: {
    required: 'Please fill this in.',
    minLength: 'Please enter at least {limit} characters.',
    format: 'Please check the spelling.',
    taken: 'This address already has an account.',
    mismatch: 'The passwords differ.',
  },
  de: {
    required: 'Bitte ausfüllen.',
    minLength: 'Bitte mindestens {limit} Zeichen eingeben.',
    format: 'Bitte die Schreibweise prüfen.',
    taken: 'Zu dieser Adresse gibt es schon ein Konto.',
    mismatch: 'Die Passwörter sind verschieden.',
    type: 'Dieser Wert ist ungültig.',
  },
};

export type Language = keyof typeof TEXTS;
export const LANGUAGES = Object.keys(TEXTS) as Language[];

/** A code with no text keeps classwire's own message. */
export function translate({ code = '', limit }: UnmarshalIssue, { language }: Context): string | undefined {
  const texts: Partial<Record<string, string>> = TEXTS[language];
  return texts[code]?.replace('{limit}', String(limit));
}
