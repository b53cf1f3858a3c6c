// The classes that the server and the client share.
import { Json, JsonClass, t } from 'classwire';

@JsonClass({ naming: 'snake_case' })
class Resource {}

export class Commented extends Resource {
  @Json() readonly kind = 'commented';
  @Json() text: string = '';
}

export class Rescheduled extends Resource {
  @Json() readonly kind = 'rescheduled';
  @Json() newDate: Date = new Date();
}

export const Activity = t.union('kind', { commented: Commented, rescheduled: Rescheduled });

export class Task extends Resource {
  @Json({ type: t.int64, asString: true }) taskId: bigint = 0n;
  @Json({ required: true }) title: string = '';
  @Json({ type: Date, nullable: true }) dueAt: Date | null = null;
  @Json({ type: [Activity] }) history: (Commented | Rescheduled)[] = [];
}

/** What a client may change. */
export class TaskChanges extends Resource {
  @Json() title?: string;
  @Json({ type: Date, nullable: true }) dueAt?: Date | null;
}

export class Page<T> extends Resource {
  @Json({ type: [t.param(0)] }) items: T[] = [];
  @Json({ type: t.int }) totalCount: number = 0;
}

export const TaskPage = t.generic(Page, Task);

export class Paging extends Resource {
  @Json({ type: t.uint8 }) pageSize: number = 20;
}
