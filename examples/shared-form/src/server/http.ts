import type { IncomingMessage, ServerResponse } from 'node:http';
import { marshal } from 'classwire';

export class HttpError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function send(response: ServerResponse, status: number, type: string, body: Uint8Array): void {
  response.writeHead(status, { 'content-type': type, 'x-content-type-options': 'nosniff' }).end(body);
}

export function sendJson(response: ServerResponse, status: number, value: unknown): void {
  send(response, status, 'application/json', marshal(value));
}

/** What comes after the limit is dropped as it arrives, so that the sender still gets its answer. */
export async function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer<ArrayBuffer>> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= maxBytes) chunks.push(chunk);
  }
  if (size > maxBytes) throw new HttpError(413, `The body has more than ${maxBytes} bytes.`);
  return Buffer.concat(chunks);
}

/** Reads a multipart or a URL-encoded body. */
export async function readForm(request: IncomingMessage, maxBytes: number): Promise<FormData> {
  const headers = { 'content-type': request.headers['content-type'] ?? '' };
  const body = new Response(await readBody(request, maxBytes), { headers });
  try {
    return await body.formData();
  } catch {
    throw new HttpError(400, 'The body is not a form.');
  }
}
