// The user DTO with class-validator's rules: 20 of them, and two more for the dates.
import 'reflect-metadata';
import { Type } from 'class-transformer';
import {
  ArrayMaxSize,
  IsArray,
  IsBoolean,
  IsDate,
  IsEmail,
  IsIn,
  IsInt,
  IsNumber,
  IsString,
  Length,
  Matches,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';
import { Json } from 'classwire';

export const ROLES = ['admin', 'editor', 'viewer'] as const;
export const ZIP = /^\d{5}$/;

export interface Models {
  readonly User: new () => object;
  /** A request's body, with the users under `users`. */
  readonly Batch: new () => { users: object[] };
}

/** Without `hasJson`, the classes are those of an application that has not met classwire. */
export function validatedModels(hasJson: boolean, hasDates: boolean): Models {
  const Field = (hasJson ? Json : (): unknown => (): void => {}) as (options?: object) => PropertyDecorator;

  class Address {
    @Field() @IsString() @MaxLength(100) street!: string;
    @Field() @IsString() @MaxLength(50) city!: string;
    @Field() @Matches(ZIP) zip!: string;
    @Field() @Length(2, 2) country!: string;
  }

  class Profile {
    @Field() @IsInt() @Min(1) id!: number;
    @Field() @IsString() @Length(2, 50) name!: string;
    @Field() @IsEmail() email!: string;
    @Field() @IsBoolean() active!: boolean;
    @Field() @IsNumber() @Min(0) balance!: number;
    @Field() @IsIn(ROLES) role!: string;
    @Field({ type: [String] })
    @IsArray()
    @ArrayMaxSize(10)
    @IsString({ each: true })
    @MaxLength(20, { each: true })
    tags!: string[];
    @Field() @Type(() => Address) @ValidateNested() address!: Address;
  }

  class DatedProfile extends Profile {
    @Field() @Type(() => Date) @IsDate() createdAt!: Date;
    @Field() @Type(() => Date) @IsDate() updatedAt!: Date;
  }

  const User = hasDates ? DatedProfile : Profile;

  class Batch {
    @Field({ type: [User] }) @Type(() => User) @IsArray() @ValidateNested({ each: true }) users!: object[];
  }

  return { User, Batch };
}

/** The other DTOs of an application, with five rules each. */
export function otherClasses(count: number): (new () => object)[] {
  return Array.from({ length: count }, (): (new () => object) => {
    class Other {
      @IsInt() @Min(1) id: number = 1;
      @IsString() @MaxLength(50) title: string = '';
      @IsBoolean() isOpen: boolean = true;
    }
    return Other;
  });
}
