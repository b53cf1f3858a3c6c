export { useMikroOrm } from './mikro-orm.js';
export { useMongoose } from './mongoose.js';
export { usePrisma } from './prisma.js';
export { useSequelize } from './sequelize.js';
export { useTypeOrm } from './typeorm.js';
