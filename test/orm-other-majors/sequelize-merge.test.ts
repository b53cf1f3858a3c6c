import './build/sequelize-merge.test.js';
