// The user DTO with the same rules as classwire's own.
import { Json, JsonClass, t } from 'classwire';
import { type Models, ROLES, ZIP } from './validated-users.js';

@JsonClass({ required: true })
class Address {
  @Json({ maxLength: 100 }) street!: string;
  @Json({ maxLength: 50 }) city!: string;
  @Json({ pattern: ZIP }) zip!: string;
  @Json({ minLength: 2, maxLength: 2 }) country!: string;
}

@JsonClass({ required: true })
class Profile {
  @Json({ type: t.int, minimum: 1 }) id!: number;
  @Json({ minLength: 2, maxLength: 50 }) name!: string;
  @Json({ format: 'email' }) email!: string;
  @Json() active!: boolean;
  @Json({ minimum: 0 }) balance!: number;
  @Json({ type: t.enum(ROLES) }) role!: string;
  @Json({ type: [t.refine(String, { maxLength: 20 })], maxItems: 10 }) tags!: string[];
  @Json() address!: Address;
}

class DatedProfile extends Profile {
  @Json() createdAt!: Date;
  @Json() updatedAt!: Date;
}

export function ruledModels(hasDates: boolean): Models {
  const User = hasDates ? DatedProfile : Profile;
  class Batch {
    @Json({ type: [User], required: true }) users!: object[];
  }
  return { User, Batch };
}
