import './build/sequelize.test.js';
