import { Scope } from '@nestjs/common';
import { describeBesideNeighbour } from '../build/parity/neighbour.js';

describeBesideNeighbour('fastify', { starts: 'first', closes: 'last', scope: Scope.DEFAULT });
