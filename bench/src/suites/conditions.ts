// The same work without generated code, and in a process that is busy with other classes.
import { configure, defineClass, marshalFast, unmarshal } from 'classwire';
import { classwire, contest, forWorkloads, NATIVE } from '../contest.js';
import { FIELD_OPTIONS, makeShapes, mapFields } from '../models/shapes.js';
import { classTransformer } from '../peers/class-transformer.js';
import type { Row, Suite } from '../report.js';
import type { Workload } from '../workloads.js';

function withTable(name: string, workload: Workload): Promise<Row[]> {
  configure({ jit: false });
  return contest(' with the table engine', name, workload, {
    native: NATIVE,
    classwire: classwire(workload),
    'class-transformer': classTransformer(workload),
  });
}

function afterOthers(name: string, workload: Workload): Promise<Row[]> {
  for (const shape of makeShapes(200)) {
    const type = defineClass(class {}, mapFields<object>(shape, FIELD_OPTIONS));
    const body = Buffer.from(JSON.stringify(shape.value));
    for (let use = 0; use < 500; use++) marshalFast(unmarshal(body, type));
  }
  return contest(' after 200 other classes', name, workload, { native: NATIVE, classwire: classwire(workload) });
}

function named(prefix: string, suite: Suite): Suite {
  return Object.fromEntries(
    Object.entries(suite).map(([name, run]: [string, Suite[string]]): [string, Suite[string]] => [
      `${prefix}, ${name}`,
      run,
    ]),
  );
}

export const suite: Suite = {
  ...named('table', forWorkloads(/^100 users(, no dates)?$/, withTable)),
  ...named('crowded', forWorkloads(/^(100 users(, no dates)?|generated .*|100 posts|one user)$/, afterOthers)),
};
