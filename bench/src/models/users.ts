// A typical API's DTO: ten fields, with a nested object, an array and two dates.
import { Json } from 'classwire';
import { Random } from '../random.js';

export class Address {
  @Json() street!: string;
  @Json() city!: string;
  @Json() zip!: string;
  @Json() country!: string;
}

export class Profile {
  @Json() id!: number;
  @Json() name!: string;
  @Json() email!: string;
  @Json() active!: boolean;
  @Json() balance!: number;
  @Json() role!: string;
  @Json({ type: [String] }) tags!: string[];
  @Json() address!: Address;
}

export class User extends Profile {
  @Json() createdAt!: Date;
  @Json() updatedAt!: Date;
}

const FIRST = ['Ada', 'Benjamin', 'Chen', 'Dolores', 'Emeka', 'Farah', 'Gustav', 'Hannah', 'Ivan', 'Priyanka'];
const LAST = ['Smith', 'Okafor', 'Lindqvist', 'Tanaka', 'Rossi', 'Nguyen', 'Kowalski', 'Fernandez', 'Li', 'Brown'];
const CITIES = ['Lisbon', 'San Francisco', 'Nairobi', 'Osaka', 'Manchester', 'Buenos Aires', 'Oslo'];
export const TAGS = ['beta', 'newsletter', 'premium', 'mobile', 'early-adopter', 'partner', 'trial'];

function fill<T extends Profile>(profile: T, index: number, random: Random): T {
  const [first, last] = [random.pick(FIRST), random.pick(LAST)];
  profile.id = 100_000 + index * 37;
  profile.name = `${first} ${last}`;
  profile.email = `${first}.${last}${random.int(1, 999)}@example.com`.toLowerCase();
  profile.active = random.chance(0.8);
  profile.balance = random.int(0, 1_000_000) / 100;
  profile.role = random.pick(['admin', 'editor', 'viewer']);
  profile.tags = random.list(0, 5, (): string => random.pick(TAGS));
  profile.address = Object.assign(new Address(), {
    street: `${random.int(1, 2000)} ${random.pick(LAST)} Street`,
    city: random.pick(CITIES),
    zip: String(random.int(10_000, 99_999)),
    country: random.pick(['PT', 'US', 'KE', 'JP', 'GB']),
  });
  return profile;
}

export function makeProfiles(count: number): Profile[] {
  const random = new Random(1);
  return random.list(count, count, (index: number): Profile => fill(new Profile(), index, random));
}

export function makeUsers(count: number): User[] {
  const random = new Random(1);
  return random.list(count, count, (index: number): User => {
    return Object.assign(fill(new User(), index, random), { createdAt: random.date(), updatedAt: random.date() });
  });
}
