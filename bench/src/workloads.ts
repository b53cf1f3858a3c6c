import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { unmarshal } from 'classwire';
import { Catalog } from './models/catalog.js';
import { makeCatalog } from './models/catalog-data.js';
import { makeProfiles, makeUsers, Profile, User } from './models/users.js';

export type Model = new () => object;

export interface Workload {
  readonly model: Model;
  readonly isList: boolean;
  /** Instances, for every contender to write. */
  readonly value: unknown;
  /** The document, for every contender to read. */
  readonly body: Buffer;
}

function fromValue(model: Model, value: unknown): Workload {
  return { model, isList: Array.isArray(value), value, body: Buffer.from(JSON.stringify(value)) };
}

function fromPlain(model: Model, plain: unknown): Workload {
  return fromValue(model, unmarshal(JSON.stringify(plain), Array.isArray(plain) ? [model] : model));
}

const CORPUS = resolve(process.env.CLASSWIRE_DATA ?? '../../shared/data', 'corpus');

/** A public document, in compact form, if it is to be had. */
function fromCorpus(name: string, model: Model): Record<string, () => Workload> {
  const path = resolve(CORPUS, `${name}.json`);
  return existsSync(path) ? { [name]: (): Workload => fromPlain(model, JSON.parse(readFileSync(path, 'utf8'))) } : {};
}

export const WORKLOADS: Record<string, () => Workload> = {
  '100 users': (): Workload => fromValue(User, makeUsers(100)),
  '100 users, no dates': (): Workload => fromValue(Profile, makeProfiles(100)),
  ...fromCorpus('citm_catalog', Catalog),
  'generated catalog': (): Workload => fromPlain(Catalog, makeCatalog()),
};
