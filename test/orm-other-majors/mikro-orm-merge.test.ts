import './build/mikro-orm-merge.test.js';
