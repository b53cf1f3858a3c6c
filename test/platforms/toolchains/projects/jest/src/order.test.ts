import expected from './expected.json';
import { report } from './report';

test('an order is read and written', () => expect(JSON.parse(report())).toEqual(expected));
