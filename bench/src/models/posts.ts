// Social posts: about 40 fields, many of them null or absent, with URLs, escapes, Japanese text and emoji.
import { Json } from 'classwire';
import { Random } from '../random.js';

const text = { type: String, nullable: true };
const count = { type: Number, nullable: true };

export class Link {
  @Json() url!: string;
  @Json() expanded_url!: string;
  @Json({ type: [Number] }) indices!: number[];
}

export class Author {
  @Json() id!: number;
  @Json() name!: string;
  @Json() screen_name!: string;
  @Json(text) location!: string | null;
  @Json() description!: string;
  @Json(text) url!: string | null;
  @Json() protected!: boolean;
  @Json() followers_count!: number;
  @Json() friends_count!: number;
  @Json(count) utc_offset!: number | null;
  @Json(text) time_zone!: string | null;
  @Json() verified!: boolean;
  @Json() profile_image_url!: string;
  @Json() profile_banner_url?: string;
  @Json() profile_link_color!: string;
}

export class Post {
  @Json() created_at!: string;
  @Json() id!: number;
  @Json() id_str!: string;
  @Json() text!: string;
  @Json() source!: string;
  @Json() truncated!: boolean;
  @Json(count) in_reply_to_status_id!: number | null;
  @Json(count) in_reply_to_user_id!: number | null;
  @Json(text) in_reply_to_screen_name!: string | null;
  @Json() user!: Author;
  @Json(text) geo!: string | null;
  @Json(text) place!: string | null;
  @Json(text) contributors!: string | null;
  @Json() quoted_status_id?: number;
  @Json() retweet_count!: number;
  @Json() favorite_count!: number;
  @Json({ type: [String] }) hashtags!: string[];
  @Json({ type: [Link] }) urls!: Link[];
  @Json() favorited!: boolean;
  @Json() retweeted!: boolean;
  @Json() possibly_sensitive?: boolean;
  @Json() lang!: string;
}

const JAPANESE = [
  '今日は',
  'とても',
  '良い天気ですね',
  '新しい',
  'ラーメンを食べました',
  '東京駅で',
  'ありがとうございます',
  '。',
  '、',
  '！',
  '写真',
];
const ENGLISH = [
  'just ',
  'shipped ',
  'the ',
  'new ',
  'release ',
  'coffee ',
  'with ',
  'friends ',
  'today ',
  'and ',
  'thanks! ',
];
const EXTRAS = ['😀', '🎉', '❤️', '\n', '"', ' #news ', ' & '];
const CLIENTS = ['iPhone', 'Android', 'Web'];

function makePost(random: Random): object {
  const isJapanese = random.chance(0.6);
  const word = (): string => random.pick(random.chance(0.1) ? EXTRAS : isJapanese ? JAPANESE : ENGLISH);
  const words = (min: number, max: number): string => random.list(min, max, word).join('');
  const slug = (): string => random.int(1e9, 1e13).toString(36);
  const sometimes = <T>(chance: number, value: T): T | null => (random.chance(chance) ? value : null);
  const id = random.int(5e14, 6e14);
  const link = (): object => ({
    url: `https://t.example/${slug()}`,
    expanded_url: `https://www.example.com/articles/${slug()}?ref=${slug()}`,
    indices: [random.int(0, 60), random.int(61, 140)],
  });
  return {
    created_at: random.date().toUTCString(),
    id,
    id_str: String(id),
    text: words(5, 30),
    source: `<a href="https://example.com/download/${random.pick(CLIENTS)}" rel="nofollow">Example for ${random.pick(CLIENTS)}</a>`,
    truncated: false,
    in_reply_to_status_id: sometimes(0.2, random.int(5e14, 6e14)),
    in_reply_to_user_id: sometimes(0.2, random.int(1e6, 3e9)),
    in_reply_to_screen_name: sometimes(0.2, slug()),
    user: {
      id: random.int(1e6, 3e9),
      name: words(1, 2),
      screen_name: slug(),
      location: sometimes(0.5, words(1, 2)),
      description: words(0, 25),
      url: sometimes(0.3, `https://t.example/${slug()}`),
      protected: false,
      followers_count: random.int(0, 50_000),
      friends_count: random.int(0, 2000),
      utc_offset: sometimes(0.3, 32_400),
      time_zone: sometimes(0.3, 'Tokyo'),
      verified: random.chance(0.05),
      profile_image_url: `https://images.example.com/profile_images/${random.int(1e14, 9e14)}/${slug()}_normal.jpeg`,
      profile_banner_url: sometimes(0.6, `https://images.example.com/profile_banners/${slug()}`) ?? undefined,
      profile_link_color: '0084B4',
    },
    geo: null,
    place: sometimes(0.05, words(1, 2)),
    contributors: null,
    quoted_status_id: sometimes(0.1, random.int(5e14, 6e14)) ?? undefined,
    retweet_count: random.int(0, 300),
    favorite_count: random.int(0, 900),
    hashtags: random.list(0, 2, (): string => words(1, 1)),
    urls: random.list(0, 1, link),
    favorited: random.chance(0.1),
    retweeted: false,
    possibly_sensitive: sometimes(0.3, false) ?? undefined,
    lang: isJapanese ? 'ja' : 'en',
  };
}

export function makePosts(howMany: number): object[] {
  const random = new Random(4);
  return random.list(howMany, howMany, (): object => makePost(random));
}
