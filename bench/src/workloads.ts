import { type TypeSpec, unmarshal } from 'classwire';
import { toBytes } from './bytes.js';
import { Borders, makeBorders } from './models/borders.js';
import { Catalog } from './models/catalog.js';
import { makeCatalog } from './models/catalog-data.js';
import { DatedMember, Member, makeDatedMembers, makeMembers, TEXTS } from './models/members.js';
import { makePosts, Post } from './models/posts.js';
import { makeProfiles, makeUsers, Profile, User } from './models/users.js';
import { Random } from './random.js';

export type Model = new () => object;

export interface Workload {
  readonly model: Model;
  readonly isList: boolean;
  /** Instances, for every contender to write. */
  readonly value: unknown;
  /** The document, for every contender to read. */
  readonly body: Uint8Array;
  /** The document is spelled in a way that no contender writes. */
  readonly isOnlyRead?: boolean;
}

export function typeOf({ model, isList }: Workload): TypeSpec {
  return isList ? [model] : model;
}

export function fromValue(model: Model, value: unknown): Workload {
  return { model, isList: Array.isArray(value), value, body: toBytes(JSON.stringify(value)) };
}

function fromPlain(model: Model, plain: unknown): Workload {
  return fromValue(model, unmarshal(JSON.stringify(plain), Array.isArray(plain) ? [model] : model));
}

/** A public document, in compact form, if it is to be had. A browser has none. */
function fromCorpus(name: string, model: Model): Record<string, () => Workload> {
  const files = globalThis.process?.getBuiltinModule?.('node:fs');
  const path = `${globalThis.process?.env.CLASSWIRE_DATA ?? '../../shared/data'}/corpus/${name}.json`;
  if (!files?.existsSync(path)) return {};
  return { [name]: (): Workload => fromPlain(model, JSON.parse(files.readFileSync(path, 'utf8'))) };
}

export type Entry = [string, unknown];

/** The list of users, with the entries of each object rearranged. */
function respelled(change: (entries: Entry[]) => Entry[], indent?: string): Workload {
  const replacer = (_: string, value: unknown): unknown =>
    typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(change(Object.entries(value as object)))
      : value;
  const users = fromValue(User, makeUsers(100));
  return { ...users, body: toBytes(JSON.stringify(users.value, replacer, indent)), isOnlyRead: true };
}

const random = new Random(2);

/** After every second entry comes one that no field claims, with a value like it. */
function withUnknownKeys(entries: Entry[]): Entry[] {
  return entries.flatMap(([key, value]: Entry, index: number): Entry[] =>
    index % 2 === 0
      ? [[key, value]]
      : [
          [key, value],
          [`previous_${key}`, value],
        ],
  );
}

export const WORKLOADS: Record<string, () => Workload> = {
  '100 users': (): Workload => fromValue(User, makeUsers(100)),
  '100 users, no dates': (): Workload => fromValue(Profile, makeProfiles(100)),
  '100 members': (): Workload => fromValue(Member, makeMembers(100, TEXTS.ascii)),
  '100 members, mixed scripts': (): Workload => fromValue(Member, makeMembers(100, TEXTS.mixed)),
  '100 members, long text': (): Workload => fromValue(Member, makeMembers(100, TEXTS.long)),
  '100 members, two dates': (): Workload => fromValue(DatedMember, makeDatedMembers(100)),
  ...fromCorpus('citm_catalog', Catalog),
  'generated catalog': (): Workload => fromPlain(Catalog, makeCatalog()),
  '100 posts': (): Workload => fromPlain(Post, makePosts(100)),
  ...fromCorpus('canada', Borders),
  'generated borders': (): Workload => fromPlain(Borders, makeBorders()),
  'one user': (): Workload => fromValue(User, makeUsers(1)[0]),
  '100 users, indented': (): Workload => respelled((entries: Entry[]): Entry[] => entries, '  '),
  '100 users, shuffled keys': (): Workload => respelled((entries: Entry[]): Entry[] => random.shuffledInPlace(entries)),
  '100 users, unknown keys': (): Workload => respelled(withUnknownKeys),
};
