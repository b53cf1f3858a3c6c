import './build/mongoose-unsaved.test.js';
