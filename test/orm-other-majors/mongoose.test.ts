import './build/mongoose.test.js';
