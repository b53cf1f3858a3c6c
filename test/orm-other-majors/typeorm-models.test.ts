import './build/typeorm-models.test.js';
