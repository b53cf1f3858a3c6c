import './build/prisma.test.js';
