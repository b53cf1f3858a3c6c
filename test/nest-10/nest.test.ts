import './build/all.js';
