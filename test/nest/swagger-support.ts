import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { expect } from 'vitest';
import { expectValid } from './parity/documents.js';
import { create } from './support.js';

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

/** A valid document with no loose reference, which is the same when it is built again. */
export async function documentOf(controllers, options = {}) {
  const app = await create('express', controllers, options);
  const build = () => JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build()));
  const text = build();
  const document = JSON.parse(text);
  await expectValid(document);
  const named = [...text.matchAll(/"#\/components\/schemas\/([^"]+)"/g)].map(([, name]) => name);
  expect(named.filter((name) => !(name in document.components.schemas))).toEqual([]);
  expect(JSON.parse(build())).toEqual(document);
  return { paths: document.paths, schemas: document.components.schemas };
}
