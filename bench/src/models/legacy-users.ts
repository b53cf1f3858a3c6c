// The user DTO as an application with class-transformer declares it.
import 'reflect-metadata';
import { Exclude, plainToInstance, Type } from 'class-transformer';
import { makeUsers } from './users.js';

class LegacyAddress {
  street!: string;
  city!: string;
  zip!: string;
  country!: string;
}

export class LegacyUser {
  id!: number;
  name!: string;
  email!: string;
  active!: boolean;
  balance!: number;
  role!: string;
  tags!: string[];
  @Type(() => LegacyAddress) address!: LegacyAddress;
  @Type(() => Date) createdAt!: Date;
  @Type(() => Date) updatedAt!: Date;
  @Exclude() passwordHash?: string;
}

export function makeLegacyUsers(count: number): LegacyUser[] {
  return plainToInstance(LegacyUser, JSON.parse(JSON.stringify(makeUsers(count))) as unknown[]);
}
