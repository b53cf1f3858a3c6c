import { platforms } from '../support.js';
import { pipes } from './pipes.js';
import { production } from './production.js';
import { replies } from './replies.js';
import { requests } from './requests.js';
import { swagger } from './swagger.js';
import { transports } from './transports.js';

export const scenarios = Object.entries({
  ...replies,
  ...requests,
  ...pipes,
  ...transports,
  ...swagger,
  ...production,
});

export const PLATFORMS = platforms.filter((platform) => platform !== 'node');
