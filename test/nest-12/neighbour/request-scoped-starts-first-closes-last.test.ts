import { Scope } from '@nestjs/common';
import { describeBesideNeighbour } from '../build/parity/neighbour.js';

describeBesideNeighbour('express', { starts: 'first', closes: 'last', scope: Scope.REQUEST });
