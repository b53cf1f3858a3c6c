// The shape of canada.json: the outline of a country, as pairs of doubles.
import { Json, t } from 'classwire';
import { Random } from '../random.js';

export class Geometry {
  @Json() type!: string;
  @Json({ type: [[[Number]]] }) coordinates!: number[][][];
}

export class Feature {
  @Json() type!: string;
  @Json({ type: t.record(String) }) properties!: Record<string, string>;
  @Json() geometry!: Geometry;
}

export class Borders {
  @Json() type!: string;
  @Json({ type: [Feature] }) features!: Feature[];
}

export function makeBorders(): object {
  const random = new Random(5);
  const point = (): number[] => [-50 - random.fraction() * 90, 40 + random.fraction() * 45];
  const coordinates = random.list(400, 400, (): number[][] => random.list(10, 240, point));
  const feature = { type: 'Feature', properties: { name: 'Nowhere' }, geometry: { type: 'Polygon', coordinates } };
  return { type: 'FeatureCollection', features: [feature] };
}
