import { expect, test } from 'vitest';
import expected from './expected.json';
import { report } from './report.js';

test('an order is read and written', () => expect(JSON.parse(report())).toEqual(expected));
