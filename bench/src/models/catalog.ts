// The shape of citm_catalog.json: a concert hall's programme, mostly small objects of integers.
import { Json, t } from 'classwire';

export class Event {
  @Json({ type: String }) description: string | null = null;
  @Json() id: number = 0;
  @Json({ type: String }) logo: string | null = null;
  @Json() name: string = '';
  @Json({ type: [Number] }) subTopicIds!: number[];
  @Json({ type: String }) subjectCode: string | null = null;
  @Json({ type: String }) subtitle: string | null = null;
  @Json({ type: [Number] }) topicIds!: number[];
}

export class Price {
  @Json() amount: number = 0;
  @Json() audienceSubCategoryId: number = 0;
  @Json() seatCategoryId: number = 0;
}

export class Area {
  @Json() areaId: number = 0;
  @Json({ type: [Number] }) blockIds!: number[];
}

export class SeatCategory {
  @Json({ type: [Area] }) areas!: Area[];
  @Json() seatCategoryId: number = 0;
}

export class Performance {
  @Json() eventId: number = 0;
  @Json() id: number = 0;
  @Json({ type: String }) logo: string | null = null;
  @Json({ type: String }) name: string | null = null;
  @Json({ type: [Price] }) prices!: Price[];
  @Json({ type: [SeatCategory] }) seatCategories!: SeatCategory[];
  @Json({ type: String }) seatMapImage: string | null = null;
  @Json() start: number = 0;
  @Json() venueCode: string = '';
}

type Names = Record<string, string>;
const names = { type: t.record(String) };

export class Catalog {
  @Json(names) areaNames!: Names;
  @Json(names) audienceSubCategoryNames!: Names;
  @Json(names) blockNames!: Names;
  @Json({ type: t.record(Event) }) events!: Record<string, Event>;
  @Json({ type: [Performance] }) performances!: Performance[];
  @Json(names) seatCategoryNames!: Names;
  @Json(names) subTopicNames!: Names;
  @Json(names) subjectNames!: Names;
  @Json(names) topicNames!: Names;
  @Json({ type: t.record([Number]) }) topicSubTopics!: Record<string, number[]>;
  @Json(names) venueNames!: Names;
}
