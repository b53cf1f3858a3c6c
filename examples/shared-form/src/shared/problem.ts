import { Json } from 'classwire';

/** The server refuses a request with a list of these. */
export class Problem {
  /** The key on the wire, if the problem lies in one field. */
  @Json(String)
  key?: string;

  @Json(String, { required: true })
  message = '';
}
