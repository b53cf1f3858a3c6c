import './requests.js';
import './responses.js';
import './leftovers.js';
import './swagger.js';
import './neighbours.js';
import './module.js';
import './swagger-plugin.js';
import './parity/suite.js';
