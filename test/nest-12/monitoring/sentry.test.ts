import * as Sentry from '@sentry/nestjs';
import { describeUnderSentry } from '../build/parity/sentry.js';

await describeUnderSentry(Sentry, () => import('@sentry/nestjs/setup'));
