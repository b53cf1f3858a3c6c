// Between text and bytes, in the quickest way that each platform has.
const hasBuffer = typeof Buffer === 'function';
const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function toBytes(text: string): Uint8Array {
  return hasBuffer ? Buffer.from(text) : encoder.encode(text);
}

export function toText(bytes: Uint8Array): string {
  return hasBuffer && bytes instanceof Buffer ? bytes.toString() : decoder.decode(bytes);
}
