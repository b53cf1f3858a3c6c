import { describeValue } from '../errors/describe.js';
import { InvalidUnmarshalError } from '../errors/errors.js';
import { tooLarge } from '../errors/limits.js';
import { type JsonSource, Pieces } from '../stream/chunks.js';
import { Output, writeBytes } from '../wire/output/output.js';

/** A fetch `Request` or `Response`. React Native's have no `body`. */
export interface Message {
  readonly body?: JsonSource | null;
  readonly bodyUsed: boolean;
  readonly status?: number;
  arrayBuffer?(): Promise<ArrayBuffer>;
  text?(): Promise<string>;
}

/** For a message that has no stream to offer. */
async function wholeBody(message: Message): Promise<JsonSource> {
  try {
    return (await message.arrayBuffer?.()) ?? '';
  } catch (error) {
    // Where there are no blobs, whatwg-fetch gives a body of text only as text.
    if (message.bodyUsed || message.text === undefined) throw error;
    return message.text();
  }
}

export async function readBody(message: Message, maxBytes: number): Promise<Uint8Array> {
  if (typeof message?.bodyUsed !== 'boolean') {
    throw new InvalidUnmarshalError(`Expected a fetch Request or Response, but got ${describeValue(message)}.`);
  }
  // node-fetch does not notice that its Node stream has been read.
  if (message.bodyUsed || Object(message.body).readableEnded === true) {
    throw new InvalidUnmarshalError('The body has been read already. Pass a clone() made before.');
  }
  const pieces = new Pieces(message.body ?? (await wholeBody(message)));
  const body = new Output(1024);
  body.maxBytes = maxBytes;
  for (let piece = await pieces.next(); piece !== undefined; piece = await pieces.next()) {
    if (body.length + piece.length > maxBytes) {
      // Not awaited: the cancelling of a cloned body only ends with that of its twin.
      pieces.release().catch((): void => {});
      throw tooLarge(maxBytes);
    }
    writeBytes(body, piece);
  }
  return body.buffer.subarray(0, body.length);
}
