// Each server of this folder calls itself on loopback, prints the answers and its warnings, and ends.
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';

export const HOST = '127.0.0.1';

/** `calls` has a body to post for each path. `extend` may give more calls, to be made once the server listens. */
export async function serve(module, calls, extend?) {
  const warnings = [];
  const logger = { log() {}, error() {}, warn: (message) => warnings.push(message) };
  const app = await NestFactory.create(module, new ExpressAdapter(), { logger, abortOnError: false });
  const others = await extend?.(app);
  await app.listen(0, HOST);
  const url = await app.getUrl();
  const answers = {};
  for (const [path, body] of Object.entries(calls)) {
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
    const response = await fetch(`${url}/${path}`, init);
    answers[path] = response.ok ? await response.json() : response.status;
  }
  console.log(JSON.stringify({ ...answers, ...(await others?.(url)), warnings }));
  process.exit(0);
}
