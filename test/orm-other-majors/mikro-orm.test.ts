import './build/mikro-orm.test.js';
