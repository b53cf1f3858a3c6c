// Node's Buffer, or a polyfill of it. Some pages and test set-ups put a stub under that name, which counts as none.

export interface NodeBuffer extends Uint8Array {
  toString(encoding?: string, start?: number, end?: number): string;
  write(text: string, offset: number, length: number, encoding?: string): number;
  // What the two above call once they have checked their arguments, in the runtimes that have these.
  utf8Write?(text: string, offset: number, length: number): number;
  ucs2Write?(text: string, offset: number, length: number): number;
  latin1Slice?(start: number, end: number): string;
  ucs2Slice?(start: number, end: number): string;
}

interface NodeBufferClass {
  readonly prototype: object;
  from(memory: ArrayBufferLike, offset?: number, length?: number): NodeBuffer;
  byteLength(text: string): number;
  allocUnsafeSlow(size: number): NodeBuffer;
}

/** Tries each member that classwire calls. `from` has to give a view of the memory, and not a copy. */
function isWorking(type: NodeBufferClass): boolean {
  const memory = new Uint8Array(3);
  const view = type.from(memory.buffer, 1, 2);
  return (
    view.write('é', 0, 2) === type.byteLength('é') &&
    memory[1] === 0xc3 &&
    view.toString('utf8', 0, 2) === 'é' &&
    type.allocUnsafeSlow(2).buffer.byteLength === 2
  );
}

function findBuffer(): NodeBufferClass | undefined {
  try {
    // Read off the global object, so that bundlers add no polyfill.
    const type = (globalThis as { Buffer?: unknown }).Buffer as NodeBufferClass | undefined;
    return typeof type === 'function' && isWorking(type) ? type : undefined;
  } catch {
    return undefined;
  }
}

export const NodeBuffer: NodeBufferClass | undefined = findBuffer();
