import './build/canary.js';
