import './build/mikro-orm-unsaved.test.js';
