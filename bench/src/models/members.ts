// A DTO that is mostly text: two integers, a boolean, a nested object, an array, and eight strings of 4 to 50
// characters. In ASCII, it takes about 250 bytes.
import { Json } from 'classwire';
import { Random } from '../random.js';

export class Home {
  @Json() street!: string;
  @Json() city!: string;
  @Json() country!: string;
}

export class Member {
  @Json() id!: number;
  @Json() name!: string;
  @Json() email!: string;
  @Json() age!: number;
  @Json() active!: boolean;
  @Json() about!: string;
  @Json({ type: [String] }) tags!: string[];
  @Json() home!: Home;
}

export class DatedMember extends Member {
  @Json() createdAt!: Date;
  @Json() updatedAt!: Date;
}

const ASCII = ['river', 'stone', 'north', 'garden', 'music', 'coffee', 'winter', 'market', 'harbour', 'blue', 'light'];
const JAPANESE = ['東京駅前', 'ありがとう', '音楽と写真', 'コーヒー', '新しい公園'];
const ACCENTED = ['café', 'Müller', 'São', 'crème', 'Łódź'];
const CYRILLIC = ['город', 'музыка', 'Север', 'улица', 'кофе'];

interface Text {
  /** The words that are not ASCII, and their share of all words. */
  readonly foreign: readonly string[];
  readonly share: number;
  /** The length of `about`. */
  readonly longest: number;
}

export const TEXTS = {
  ascii: { foreign: [], share: 0, longest: 50 },
  mixed: { foreign: [...ACCENTED, ...CYRILLIC, ...JAPANESE], share: 0.5, longest: 50 },
  long: { foreign: [], share: 0, longest: 350 },
  someJapanese: { foreign: JAPANESE, share: 0.2, longest: 50 },
} satisfies Record<string, Text>;

function fill<T extends Member>(member: T, index: number, { foreign, share, longest }: Text, random: Random): T {
  const word = (): string => random.pick(random.chance(share) ? foreign : ASCII);
  const about = [word()];
  while (about.join(' ').length < longest - 8) about.push(word());
  return Object.assign(member, {
    id: 100_000 + index * 37,
    name: `${word()} ${word()}`,
    email: `${random.pick(ASCII)}.${random.pick(ASCII)}${random.int(1, 999)}@example.com`,
    age: random.int(18, 90),
    active: random.chance(0.8),
    about: about.join(' '),
    tags: [word(), word()],
    home: Object.assign(new Home(), {
      street: `${random.int(1, 2000)} ${word()} ${word()}`,
      city: word(),
      country: word(),
    }),
  });
}

export function makeMembers(count: number, text: Text): Member[] {
  const random = new Random(6);
  return random.list(count, count, (index: number): Member => fill(new Member(), index, text, random));
}

export function makeDatedMembers(count: number): DatedMember[] {
  const random = new Random(6);
  return random.list(count, count, (index: number): DatedMember => {
    const member = fill(new DatedMember(), index, TEXTS.ascii, random);
    return Object.assign(member, { createdAt: random.date(), updatedAt: random.date() });
  });
}
