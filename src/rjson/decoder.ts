import type { UnmarshalOptions } from '../codec/read/options.js';
import type { Backlog } from '../stream/backlog.js';
import type { Cursor } from '../stream/cursor.js';
import { Decoder as JsonDecoder } from '../stream/decoder.js';
import { RelaxedCursor } from './cursor.js';

/** As the main entry's `Decoder`, for a stream of rjson. */
export class Decoder extends JsonDecoder {
  /** @internal */
  protected override makeCursor(backlog: Backlog, options: UnmarshalOptions): Cursor {
    return new RelaxedCursor(backlog, options);
  }
}
