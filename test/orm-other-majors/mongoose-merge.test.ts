import './build/mongoose-merge.test.js';
