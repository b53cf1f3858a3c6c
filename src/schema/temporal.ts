// Schemas of Temporal's classes. The formats `time` and `duration` do not serve: the first needs an offset, and the
// second has no sign and no fraction.
import { TEMPORAL_FORMS } from '../codec/kinds/temporal-forms.js';
import type { TemporalNode } from '../registry/types/type-node.js';
import { anyOf, type JsonSchema } from './dialect.js';

const FORMATS: Partial<Record<TemporalNode['name'], string>> = { Instant: 'date-time', PlainDate: 'date' };

/** RFC 3339 has neither a year with a sign nor a calendar. */
const BEYOND_FORMAT = '(?=[+-]|.*\\[)';

export function temporalSchema({ name }: TemporalNode): JsonSchema {
  const [{ pattern }, format] = [TEMPORAL_FORMS[name], FORMATS[name]];
  const usual: JsonSchema = { type: 'string', ...(format && { format }), pattern: `^${pattern}$` };
  return format === undefined ? usual : anyOf([usual, { type: 'string', pattern: `^${BEYOND_FORMAT}${pattern}$` }]);
}
