// What each server must answer, however it is bundled.
import { expect } from 'vitest';

const SHOWN = [{ e_mail: 'ada@example.com' }, { id: 1, note: '' }, { id: 1 }];
const main = {
  plain: SHOWN,
  serialized: SHOWN,
  flattened: SHOWN,
  copied: ['email', 'password'],
  valid: { e_mail: 'bob@example.com' },
  invalid: 400,
  'piped-valid': [{ e_mail: 'bob@example.com' }, 'sent'],
  'piped-invalid': 400,
  excluded: ['secret'],
  warnings: [expect.stringMatching(/instanceToPlain has copied \S+\.password, which the class hides/)],
};
const refusal = { status: 'error', message: [expect.stringMatching(/^count: This key is required/)] };

export const ANSWERS = {
  main,
  'drop-ins': main,
  mapped: { valid: { email: 'bob@example.com' }, invalid: 400, warnings: [] },
  bare: { valid: { user_name: 'Ada' }, invalid: 400, warnings: [] },
  messages: { rpc: refusal, ws: refusal, warnings: [expect.stringMatching(/^A message was refused/)] },
  graphql: { graphql: { data: { user: { name: 'Ada', pin: null } } }, warnings: [] },
};
