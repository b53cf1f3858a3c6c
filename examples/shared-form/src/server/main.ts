import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { JsonSyntaxError, LimitError, type UnmarshalIssue, UnmarshalTypeError } from 'classwire';
import type { Problem } from '../shared/problem.js';
import { HttpError, send, sendJson } from './http.js';
import { edit, signUp } from './members.js';
import { find } from './store.js';

const FILES = new Map([
  ['GET /', { name: 'index.html', type: 'text/html' }],
  ['GET /main.js', { name: 'main.js', type: 'text/javascript' }],
  ['GET /style.css', { name: 'style.css', type: 'text/css' }],
]);

async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const line = `${request.method} ${request.url?.split('?')[0]}`;
  if (line === 'POST /members') return sendJson(response, 201, await signUp(request));

  const edited = /^PATCH \/members\/(\d+)$/.exec(line);
  if (edited) return sendJson(response, 200, await edit(request, Number(edited[1])));

  const pictured = /^GET \/members\/(\d+)\/photo$/.exec(line);
  const photo = pictured && find(Number(pictured[1])).photo;
  if (photo) return send(response, 200, photo.type, new Uint8Array(await photo.arrayBuffer()));

  const file = FILES.get(line);
  if (file) return send(response, 200, file.type, await readFile(new URL(`../public/${file.name}`, import.meta.url)));
  throw new HttpError(404, 'There is nothing here.');
}

function problemOf({ segments, message }: UnmarshalIssue): Problem {
  return { key: segments?.[0]?.toString(), message };
}

function refusalOf(error: unknown): [status: number, problems: Problem[]] {
  if (error instanceof UnmarshalTypeError) return [400, error.issues.map(problemOf)];
  if (error instanceof JsonSyntaxError) return [400, [{ message: error.message }]];
  if (error instanceof LimitError) return [error.code === 'MAX_BYTES' ? 413 : 400, [{ message: error.message }]];
  if (error instanceof HttpError) return [error.status, [{ message: error.message }]];
  console.error(error);
  return [500, [{ message: 'The server failed.' }]];
}

const server = createServer((request: IncomingMessage, response: ServerResponse): void => {
  route(request, response).catch((error: unknown): void => sendJson(response, ...refusalOf(error)));
});

server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', (): void => {
  const address = server.address();
  if (typeof address === 'object') console.log(`Open http://127.0.0.1:${address?.port}`);
});
