// A file of its own, since no async check may have been declared before.
import { readJson, t } from 'classwire';
import { expect, test } from 'vitest';
import { box, rejection } from '../../support/helpers.js';

test("the program's first async check is awaited even if only reading comes upon it", async () => {
  const type = box(() => t.refine(String, { asyncCheck: async () => 'No.' }));
  expect((await rejection(readJson(new Response('{"v":"a"}'), type))).issues).toMatchObject([{ code: 'asyncCheck' }]);
});
