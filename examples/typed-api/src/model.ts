// The classes that the server and the client share.
import { Json, JsonClass, t } from 'classwire';

@JsonClass({ naming: 'snake_case' })
class Resource {}

export class Commented extends Resource {
  @Json(t.enum(['commented'])) readonly kind = 'commented';
  @Json(String) text: string = '';
}

export class Rescheduled extends Resource {
  @Json(t.enum(['rescheduled'])) readonly kind = 'rescheduled';
  @Json(Date) newDate: Date = new Date();
}

export const Activity = t.union('kind', { commented: Commented, rescheduled: Rescheduled });

export class Task extends Resource {
  @Json(t.int64, { asString: true }) taskId: bigint = 0n;
  @Json(String, { required: true }) title: string = '';
  @Json(t.nullable(Date)) dueAt: Date | null = null;
  @Json([Activity]) history: (Commented | Rescheduled)[] = [];
}

/** What a client may change. */
export class TaskChanges extends Resource {
  @Json(String) title?: string;
  @Json(t.nullable(Date)) dueAt?: Date | null;
}

export class Page<T> extends Resource {
  @Json([t.param(0)]) items: T[] = [];
  @Json(t.int) totalCount: number = 0;
}

export const TaskPage = t.generic(Page, Task);

export class Paging extends Resource {
  @Json(t.uint8) pageSize: number = 20;
}
