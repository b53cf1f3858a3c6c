import { instanceToPlain, plainToInstance, Transform, type TransformFnParams, Type } from 'class-transformer';
import { toBytes, toText } from '../bytes.js';
import { Borders, Feature, Geometry } from '../models/borders.js';
import { Area, Catalog, Event, Performance, Price, SeatCategory } from '../models/catalog.js';
import { DatedMember, Home, Member } from '../models/members.js';
import { Author, Link, Post } from '../models/posts.js';
import { Address, Profile, User } from '../models/users.js';
import type { Model, Workload } from '../workloads.js';
import type { Contender } from './peer.js';

const NESTED: [Model, string, Model][] = [
  [Profile, 'address', Address],
  [User, 'createdAt', Date],
  [User, 'updatedAt', Date],
  [Member, 'home', Home],
  [DatedMember, 'createdAt', Date],
  [DatedMember, 'updatedAt', Date],
  [Catalog, 'performances', Performance],
  [Performance, 'prices', Price],
  [Performance, 'seatCategories', SeatCategory],
  [SeatCategory, 'areas', Area],
  [Post, 'user', Author],
  [Post, 'urls', Link],
  [Borders, 'features', Feature],
  [Feature, 'geometry', Geometry],
];
for (const [owner, property, type] of NESTED) Type((): Model => type)(owner.prototype, property);

// It has no type for a record.
function toEvents({ value }: TransformFnParams): object {
  const toEntry = (key: string): [string, unknown] => [key, plainToInstance(Event, value[key])];
  return Object.fromEntries(Object.keys(value).map(toEntry));
}
Transform(toEvents, { toClassOnly: true })(Catalog.prototype, 'events');

export function classTransformer({ model }: Workload): Contender {
  return {
    write: (value: unknown): Uint8Array => toBytes(JSON.stringify(instanceToPlain(value))),
    read: (body: Uint8Array): unknown => plainToInstance(model, JSON.parse(toText(body))),
  };
}
