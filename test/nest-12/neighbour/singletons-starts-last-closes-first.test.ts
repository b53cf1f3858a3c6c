import { Scope } from '@nestjs/common';
import { describeBesideNeighbour } from '../build/parity/neighbour.js';

describeBesideNeighbour('fastify', { starts: 'last', closes: 'first', scope: Scope.DEFAULT });
