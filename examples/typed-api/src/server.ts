import { sValidator } from '@hono/standard-validator';
import { JsonSyntaxError, jsonResponse, LimitError, readJson, schemaOf, UnmarshalTypeError } from 'classwire';
import { Hono } from 'hono';
import { Activity, Paging, Task, TaskChanges, TaskPage } from './model.js';

const first = Object.assign(new Task(), { taskId: 9007199254740993n, title: 'Write', dueAt: new Date('2026-03-01') });
const tasks = new Map([[String(first.taskId), first]]);

export const app = new Hono();

app.get('/tasks', sValidator('query', schemaOf(Paging, { coerce: true })), (c): Response => {
  const items = [...tasks.values()].slice(0, c.req.valid('query').pageSize);
  return jsonResponse({ items, totalCount: tasks.size }, { type: TaskPage });
});

app.patch('/tasks/:id', async (c): Promise<Response> => {
  const task = tasks.get(c.req.param('id'));
  if (task === undefined) return c.notFound();
  const changes = await readJson(c.req.raw, TaskChanges, { partial: true, maxBytes: 10_000 });
  return jsonResponse(Object.assign(task, changes));
});

app.post('/tasks/:id/history', sValidator('json', schemaOf(Activity)), async (c): Promise<Response> => {
  const task = tasks.get(c.req.param('id'));
  if (task === undefined) return c.notFound();
  task.history.push(c.req.valid('json'));
  return jsonResponse(task, { status: 201 });
});

app.onError((error: Error): Response => {
  const isBadBody = [JsonSyntaxError, UnmarshalTypeError, LimitError].some((type): boolean => error instanceof type);
  if (!isBadBody) throw error;
  return jsonResponse({ error: error.message }, { status: 400 });
});
