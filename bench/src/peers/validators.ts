// The rules of the validated users, for the libraries that check what `JSON.parse` gives. Each throws for a bad value.
import { type } from 'arktype';
import typia, { type tags } from 'typia';
import { z } from 'zod';
import { ROLES, ZIP } from '../models/validated-users.js';
import { compiled } from './zod.js';

export type Validate = (parsed: unknown) => unknown;

export interface Validators {
  readonly user: Validate;
  readonly batch: Validate;
}

export function zodValidators(hasDates: boolean): Validators {
  const schema = z.object({
    id: z.int().min(1),
    name: z.string().min(2).max(50),
    email: z.email(),
    active: z.boolean(),
    balance: z.number().min(0),
    role: z.enum(ROLES),
    tags: z.array(z.string().max(20)).max(10),
    address: z.object({
      street: z.string().max(100),
      city: z.string().max(50),
      zip: z.string().regex(ZIP),
      country: z.string().length(2),
    }),
    ...(hasDates && { createdAt: z.coerce.date(), updatedAt: z.coerce.date() }),
  });
  const [user, batch] = [schema, z.object({ users: z.array(schema) })].map(compiled);
  return {
    user: (parsed: unknown): unknown => user.parse(parsed),
    batch: (parsed: unknown): unknown => batch.parse(parsed),
  };
}

/** Dates stay strings, as with typia. */
export function arkTypeValidators(hasDates: boolean): Validators {
  const profile = type({
    id: 'number.integer >= 1',
    name: '2 <= string <= 50',
    email: 'string.email',
    active: 'boolean',
    balance: 'number >= 0',
    role: type.enumerated(...ROLES),
    tags: '(string <= 20)[] <= 10',
    address: { street: 'string <= 100', city: 'string <= 50', zip: ZIP, country: 'string == 2' },
  });
  const user = hasDates ? profile.and({ createdAt: 'string.date.iso', updatedAt: 'string.date.iso' }) : profile;
  const batch = type({ users: (user as typeof profile).array() });
  return {
    user: (parsed: unknown): unknown => user.assert(parsed),
    batch: (parsed: unknown): unknown => batch.assert(parsed),
  };
}

interface Profile {
  id: number & tags.Type<'int64'> & tags.Minimum<1>;
  name: string & tags.MinLength<2> & tags.MaxLength<50>;
  email: string & tags.Format<'email'>;
  active: boolean;
  balance: number & tags.Minimum<0>;
  role: (typeof ROLES)[number];
  tags: (string & tags.MaxLength<20>)[] & tags.MaxItems<10>;
  address: {
    street: string & tags.MaxLength<100>;
    city: string & tags.MaxLength<50>;
    zip: string & tags.Pattern<'^\\d{5}$'>;
    country: string & tags.MinLength<2> & tags.MaxLength<2>;
  };
}

interface DatedProfile extends Profile {
  createdAt: string & tags.Format<'date-time'>;
  updatedAt: string & tags.Format<'date-time'>;
}

export function typiaValidators(hasDates: boolean): Validators {
  return hasDates
    ? { user: typia.createAssert<DatedProfile>(), batch: typia.createAssert<{ users: DatedProfile[] }>() }
    : { user: typia.createAssert<Profile>(), batch: typia.createAssert<{ users: Profile[] }>() };
}
