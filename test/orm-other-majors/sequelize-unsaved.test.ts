import './build/sequelize-unsaved.test.js';
