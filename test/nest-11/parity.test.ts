import './build/parity/suite.js';
