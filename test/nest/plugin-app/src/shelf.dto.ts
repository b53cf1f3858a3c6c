import { Json, t } from 'classwire';

export class Book {
  @Json(String) title = 'Untitled';
  @Json(Date) addedAt: Date = new Date();
  @Json(String, { writeOnly: true }) pin: string = 'hunter2';
}

export class Shelf<T> {
  @Json([t.param(0)]) items!: T[];
}

export class Stored {
  title!: string;
}
