import './build/typeorm-unsaved.test.js';
