'use client';

import { stringify, unmarshal } from 'classwire';
import { useEffect, useState } from 'react';
import { Order } from './order';
import { report } from './report';

export function Client({ json }: { json: string }) {
  // An effect runs only in the browser, so the server cannot have made what follows.
  const [isInBrowser, setInBrowser] = useState(false);
  useEffect(() => setInBrowser(true), []);
  if (!isInBrowser) return null;
  return (
    <>
      <pre id="client">{report()}</pre>
      <pre id="passed">{stringify(unmarshal(json, Order))}</pre>
    </>
  );
}
