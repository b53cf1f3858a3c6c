import './build/swagger-plugin.js';
