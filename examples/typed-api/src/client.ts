import { type Infer, marshal, readJson, type TypeSpec } from 'classwire';
import { Activity, type Page, Task, TaskChanges, TaskPage } from './model.js';

export class Client {
  constructor(readonly origin: string) {}

  list(pageSize: number): Promise<Page<Task>> {
    return this.#send('GET', `/tasks?page_size=${pageSize}`, TaskPage);
  }

  change(id: bigint, changes: TaskChanges): Promise<Task> {
    return this.#send('PATCH', `/tasks/${id}`, Task, marshal(changes, { type: TaskChanges }));
  }

  record(id: bigint, activity: Infer<typeof Activity>): Promise<Task> {
    return this.#send('POST', `/tasks/${id}/history`, Task, marshal(activity, { type: Activity }));
  }

  async #send<S extends TypeSpec>(method: string, path: string, type: S, body?: BodyInit): Promise<Infer<S>> {
    const response = await fetch(this.origin + path, { method, body, headers: { 'content-type': 'application/json' } });
    if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
    return readJson(response, type);
  }
}
