import './requests.js';
import './responses.js';
import './leftovers.js';
import './swagger.js';
import './neighbours.js';
