import { Scope } from '@nestjs/common';
import { describeBesideNeighbour } from '../build/parity/neighbour.js';

describeBesideNeighbour('express', { starts: 'last', closes: 'last', scope: Scope.DEFAULT });
