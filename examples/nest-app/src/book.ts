import { Json, JsonClass, t } from 'classwire';
import { PartialType } from 'classwire/nest';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

// One class is the table, the request body, the response and the Swagger schema.
@Entity()
@JsonClass({ naming: 'snake_case' })
export class Book {
  @PrimaryGeneratedColumn()
  @Json(t.int, { readOnly: true })
  id!: number;

  @Column()
  @Json(String, { required: true, trim: true, minLength: 1 })
  title!: string;

  @Column()
  @Json(String, { required: true, clean: (code: string) => code.replaceAll('-', ''), pattern: /^97[89]\d{10}$/ })
  isbnCode!: string;

  @Column({ type: 'datetime', nullable: true })
  @Json(t.nullable(Date))
  publishedAt!: Date | null;

  /** Not declared, so no request sets it and no response shows it. */
  @Column({ default: 40 })
  marginPercent!: number;
}

export class BookChanges extends PartialType(Book, { partial: 'objects' }) {}

@JsonClass({ naming: 'snake_case' })
export class BookQuery {
  @Json(t.uint8)
  pageSize: number = 20;
}
