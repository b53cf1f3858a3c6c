// From bytes to validated values. The native contender only parses.
import assert from 'node:assert/strict';
import { plainToInstance } from 'class-transformer';
import * as real from 'class-validator';
import { unmarshal } from 'classwire';
import { validateSync } from 'classwire/class-validator';
import { toBytes, toText } from '../bytes.js';
import { type Job, race } from '../harness.js';
import { ruledModels } from '../models/ruled-users.js';
import { makeProfiles, makeUsers } from '../models/users.js';
import { type Models, otherClasses, validatedModels } from '../models/validated-users.js';
import { arkTypeValidators, typiaValidators, type Validators, zodValidators } from '../peers/validators.js';
import { type Row, raceRow, type Suite } from '../report.js';

type Read = (body: Uint8Array) => unknown;

function parse(body: Uint8Array): unknown {
  return JSON.parse(toText(body));
}

function passed(value: object, errors: readonly unknown[]): object {
  if (errors.length > 0) throw new Error('The value breaks a rule.');
  return value;
}

function readers(isBatch: boolean, hasDates: boolean): Record<string, Read> {
  const typeIn = ({ User, Batch }: Models): (new () => object) => (isBatch ? Batch : User);
  const [legacy, declared, ruled] = [
    validatedModels(false, hasDates),
    validatedModels(true, hasDates),
    ruledModels(hasDates),
  ].map(typeIn);
  const afterParsing = (make: (hasDates: boolean) => Validators): Read => {
    const validate = make(hasDates)[isBatch ? 'batch' : 'user'];
    return (body: Uint8Array): unknown => validate(parse(body));
  };
  return {
    'own rules': (body: Uint8Array): unknown => unmarshal(body, ruled),
    'compiled validateSync': (body: Uint8Array): unknown => {
      const value = unmarshal(body, declared);
      return passed(value, validateSync(value));
    },
    zod: afterParsing(zodValidators),
    ArkType: afterParsing(arkTypeValidators),
    typia: afterParsing(typiaValidators),
    'class-transformer with class-validator': (body: Uint8Array): unknown => {
      const value = plainToInstance(legacy, parse(body));
      return passed(value, real.validateSync(value));
    },
  };
}

async function compare(name: string, count: number, hasDates: boolean): Promise<Row[]> {
  const users = hasDates ? makeUsers(count) : makeProfiles(count);
  const text = JSON.stringify(count > 1 ? { users } : users[0]);
  const body = toBytes(text);
  const faulty = [text.replace('@', ''), text.replace('"zip":"', '"zip":"x'), text.replace('"id":', '"id":-')];
  const jobs: Record<string, Job> = { native: (): unknown => parse(body) };
  for (const [contender, read] of Object.entries(readers(count > 1, hasDates))) {
    assert.equal(JSON.stringify(read(body)), text, contender);
    for (const bad of faulty) assert.throws((): unknown => read(toBytes(bad)), contender);
    jobs[contender] = (): unknown => read(body);
  }
  return [raceRow('Reading and validating', name, await race(jobs))];
}

function amongOthers(name: string): Promise<Row[]> {
  for (const Other of otherClasses(300)) {
    for (const validate of [real.validateSync, validateSync]) assert.deepEqual(validate(new Other()), []);
  }
  return compare(name, 1, true);
}

export const suite: Suite = {
  '100 users': (): Promise<Row[]> => compare('100 users', 100, true),
  '100 users, no dates': (): Promise<Row[]> => compare('100 users, no dates', 100, false),
  'one user among 300 classes': (): Promise<Row[]> => amongOthers('One user among 300 classes'),
};
