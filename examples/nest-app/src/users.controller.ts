import { randomBytes, scrypt } from 'node:crypto';
import { promisify } from 'node:util';
import { Body, Controller, Post } from '@nestjs/common';
import { DataSource, type Repository } from 'typeorm';
import { SignUp } from './sign-up.js';
import { User } from './user.js';

async function hashOf(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex');
  const key = (await promisify(scrypt)(password, salt, 32)) as Buffer;
  return `${salt}:${key.toString('hex')}`;
}

@Controller('users')
export class UsersController {
  private readonly users: Repository<User>;

  constructor(database: DataSource) {
    this.users = database.getRepository(User);
  }

  @Post()
  async signUp(@Body() { email, name, password }: SignUp): Promise<User> {
    return this.users.save(this.users.create({ email, name, passwordHash: await hashOf(password) }));
  }
}
