import { ApiHideProperty } from '@nestjs/swagger';
import { Json, t } from 'classwire';

export class Lock {
  @Json(String) brand: string = 'Brass';
  @Json(String, { writeOnly: true }) code: string = 'hunter3';
}

export class Label {
  @Json(String) text: string = 'New';
  @Json(String) @ApiHideProperty() printer: string = 'hunter4';
}

export class Room {
  @Json(String) path: string = `${process.env.PATH}`.slice(1);
}

export class Case {
  @Json(Lock) lock: Lock = { brand: 'Steel', code: 'hunter5' };
  @Json(Label) label: Label = new Label();
  @Json(String, { groups: ['admin'] }) keeper: string = 'hunter6';
  @Json(Room) room?: Room;
}

export class Book {
  @Json(String) title = 'Untitled';
  @Json(Date) addedAt: Date = new Date();
  @Json(String, { writeOnly: true }) pin: string = 'hunter2';
}

export class Shelf<T> {
  @Json([t.param(0)]) items!: T[];
}

export class Draft {
  passwordHash: string = 'hunter7';
}

export class Stored {
  title!: string;
}
