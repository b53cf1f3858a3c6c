import { stringify, unmarshal } from 'classwire';
import { Client } from './client';
import { Order } from './order';
import { report } from './report';

export const dynamic = 'force-dynamic';

export default function Page() {
  const order = unmarshal(JSON.parse(report()).written, Order);
  return (
    <main>
      <pre id="server">{report()}</pre>
      <Client json={stringify(order)} />
    </main>
  );
}
