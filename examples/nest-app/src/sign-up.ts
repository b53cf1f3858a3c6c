import { Json, JsonClass } from 'classwire';
import type { Context } from './context.js';

function isRepeated({ password, repeat }: SignUp): { field: string; code: string } | undefined {
  return password === repeat ? undefined : { field: 'repeat', code: 'mismatch' };
}

async function isFree(email: string, { users }: Context): Promise<{ code: string } | undefined> {
  return (await users.existsBy({ email })) ? { code: 'taken' } : undefined;
}

@JsonClass({ required: true, checks: [{ fields: ['password', 'repeat'], check: isRepeated }] })
export class SignUp {
  @Json(String, { trim: true, lowerCase: true, format: 'email', asyncCheck: isFree })
  email!: string;

  @Json(String, { trim: true, minLength: 2 })
  name!: string;

  @Json(String, { minLength: 8, writeOnly: true })
  password!: string;

  @Json(String, { writeOnly: true })
  repeat!: string;
}
