import { ApiHideProperty } from '@nestjs/swagger';
import { IsOptional, Max } from 'class-validator';
import { Json } from 'classwire';

const Field = (): PropertyDecorator => (process.argv.includes('migrated') ? (Json() as PropertyDecorator) : () => {});

export enum Role {
  Admin = 'admin',
  User = 'user',
}

export enum Level {
  Low = 1,
  High = 2,
}

export class Tag {
  @Field() name!: string;
}

export class Unmigrated {
  id!: number;
}

export class Article {
  /** What it is called */
  @Field() title!: string;
  @Field() tags!: Tag[];
  @Field() main!: Tag | null;
  @Field() words!: string[];
  @Field() grid!: number[][];
  @Field() note?: string | null;
  @Field() role!: Role;
  @Field() roles!: Role[];
  @Field() level?: Level;
  @Field() at!: Date;
  @Field() size!: { width: number; unit?: Role };
  @Field() id!: bigint;
  @Field() @ApiHideProperty() internal!: string;
  @Field() other!: Unmigrated;
}

export class Search {
  @Field() @IsOptional() @Max(50) limit?: number = 10;
  @Field() page?: number | null;
  @Field() role?: Role;
  @Field() ids?: number[];
}
