// Between instances and parsed values, and what it costs to refuse a value.
import assert from 'node:assert/strict';
import { instanceToPlain } from 'class-transformer';
import {
  defineClass,
  type FieldOptions,
  fromPlain,
  schemaOf,
  t,
  toPlain,
  type UnmarshalTypeError,
  unmarshal,
} from 'classwire';
import { toBytes, toText } from '../bytes.js';
import { forWorkloads } from '../contest.js';
import { type Job, race } from '../harness.js';
import { Address, makeProfiles, Profile } from '../models/users.js';
import { compiled, zodSchema } from '../peers/zod.js';
import { type Row, raceRow, type Suite } from '../report.js';
import { fromValue, typeOf, WORKLOADS, type Workload } from '../workloads.js';

async function run(name: string, workload: Workload): Promise<Row[]> {
  const text = toText(workload.body);
  const plain: unknown = JSON.parse(text);
  const [type, schema] = [typeOf(workload), compiled(zodSchema(workload))];
  const compare = async (table: string, jobs: Record<string, Job>): Promise<Row> => {
    for (const job of Object.values(jobs)) assert.deepEqual(JSON.parse(JSON.stringify(job())), plain);
    return raceRow(table, name, await race(jobs));
  };
  return [
    await compare('fromPlain', {
      'z.compile': (): unknown => schema.parse(plain),
      classwire: (): unknown => fromPlain(plain, type),
    }),
    await compare('toPlain', {
      instanceToPlain: (): unknown => instanceToPlain(workload.value),
      classwire: (): unknown => toPlain(workload.value),
    }),
  ];
}

function withWrongField({ body }: Workload): unknown {
  return { ...JSON.parse(toText(body)), active: 'yes' };
}

function oneProfile(): Workload {
  return fromValue(Profile, makeProfiles(1)[0]);
}

async function standardSchema(name: string, workload: Workload): Promise<Row[]> {
  const plain: unknown = JSON.parse(toText(workload.body));
  const [schema, own] = [compiled(zodSchema(workload)), schemaOf(typeOf(workload))['~standard']];
  assert.deepEqual(own.validate(plain), { value: workload.value });
  assert.equal(JSON.stringify(schema.parse(plain)), toText(workload.body));
  const jobs = { 'z.compile': (): unknown => schema.parse(plain), classwire: (): unknown => own.validate(plain) };
  return [raceRow('Standard Schema', name, await race(jobs))];
}

async function refusedByStandardSchema(name: string): Promise<Row[]> {
  const workload = WORKLOADS['one user']();
  const plain = withWrongField(workload);
  const [peer, own] = [zodSchema(workload)['~standard'], schemaOf(typeOf(workload))['~standard']];
  for (const { validate } of [peer, own]) assert.equal((await validate(plain)).issues?.length, 1);
  const jobs = { zod: (): unknown => peer.validate(plain), classwire: (): unknown => own.validate(plain) };
  return [raceRow('Refusing', name, await race(jobs))];
}

async function refusedByUnmarshal(name: string): Promise<Row[]> {
  const workload = WORKLOADS['one user']();
  const body = toBytes(JSON.stringify(withWrongField(workload)));
  const [type, schema] = [typeOf(workload), zodSchema(workload)];
  // Both give their issues, since zod words them only when they are asked for.
  const jobs: Record<string, () => readonly unknown[] | undefined> = {
    zod: (): readonly unknown[] | undefined => schema.safeParse(JSON.parse(toText(body))).error?.issues,
    classwire: (): readonly unknown[] | undefined => {
      try {
        unmarshal(body, type);
        return undefined;
      } catch (error) {
        return (error as UnmarshalTypeError).issues;
      }
    },
  };
  for (const job of Object.values(jobs)) assert.equal(job()?.length, 1);
  return [raceRow('Refusing', name, await race(jobs))];
}

/** The users with no dates, read with one of their fields declared in each of two ways. */
async function costOfField(name: string, property: string, usual: FieldOptions, other: FieldOptions): Promise<Row[]> {
  const plain: unknown = JSON.parse(JSON.stringify(makeProfiles(100)));
  const reading = (field: FieldOptions): Job => {
    const type = [defineClass(class extends Profile {}, { [property]: field })];
    assert.equal(fromPlain(plain, type).length, 100);
    return (): unknown => fromPlain(plain, type);
  };
  return [
    raceRow('fromPlain of 100 users', name, await race({ 'a plain field': reading(usual), classwire: reading(other) })),
  ];
}

function hasAtSign(email: unknown): string | undefined {
  return (email as string).includes('@') ? undefined : 'An address has an @.';
}

export const suite: Suite = {
  ...forWorkloads(/^(100 (users(, no dates)?|members(, two dates)?|posts)|one user)$/, run),
  'schemaOf, sound': (): Promise<Row[]> => standardSchema('one user', WORKLOADS['one user']()),
  'schemaOf, sound, no dates': (): Promise<Row[]> => standardSchema('one user, no dates', oneProfile()),
  'schemaOf, wrong field': (): Promise<Row[]> => refusedByStandardSchema('~standard.validate of one user'),
  'refused unmarshal': (): Promise<Row[]> => refusedByUnmarshal('unmarshal of one user'),
  'field with a check': (): Promise<Row[]> =>
    costOfField('with a check', 'email', { type: String }, { type: String, check: hasAtSign }),
  'field with a union': (): Promise<Row[]> =>
    costOfField(
      'with a union',
      'address',
      { type: Address },
      { type: t.union('country', { PT: Address, US: Address, KE: Address, JP: Address, GB: Address }) },
    ),
  'field with a Set': (): Promise<Row[]> =>
    costOfField('with a Set', 'tags', { type: [String] }, { type: t.set(String) }),
};
