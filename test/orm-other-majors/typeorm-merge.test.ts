import './build/typeorm-merge.test.js';
