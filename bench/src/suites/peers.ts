// classwire against native JSON and other libraries, from instances to bytes and back.
import { classwire, contest, forWorkloads, NATIVE } from '../contest.js';
import { classTransformer } from '../peers/class-transformer.js';
import { fastJsonStringify } from '../peers/fast-json-stringify.js';
import { jsonType } from '../peers/json-type.js';
import { typiaPeer } from '../peers/typia.js';
import { zod } from '../peers/zod.js';
import type { Row, Suite } from '../report.js';
import type { Workload } from '../workloads.js';

export const suite: Suite = forWorkloads(
  /./,
  (name: string, workload: Workload): Promise<Row[]> =>
    contest('', name, workload, {
      native: NATIVE,
      classwire: classwire(workload),
      'class-transformer': classTransformer(workload),
      'fast-json-stringify': fastJsonStringify(workload),
      'json-type': jsonType(workload),
      typia: typiaPeer(workload),
      zod: zod(workload),
    }),
);
