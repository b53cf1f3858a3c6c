import './build/typeorm.test.js';
