import { jsonResponse, readJson } from 'classwire';
import { Order } from '../../order';

export async function POST(request: Request) {
  return jsonResponse(await readJson(request, Order));
}
