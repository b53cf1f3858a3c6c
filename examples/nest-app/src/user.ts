import { Json, t } from 'classwire';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
export class User {
  @PrimaryGeneratedColumn()
  @Json(t.int)
  id!: number;

  /** The check words the usual case. The index stops two requests that pass it at the same moment. */
  @Column({ unique: true })
  @Json(String)
  email!: string;

  @Column()
  @Json(String)
  name!: string;

  @Column()
  passwordHash!: string;
}
