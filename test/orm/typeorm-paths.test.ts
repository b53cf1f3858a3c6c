import { Json, marshalToString, unmarshalInto } from 'classwire';
import { useTypeOrm } from 'classwire/orm';
import { Column, DataSource, Entity, ManyToOne, PrimaryColumn } from 'typeorm';
import { afterAll, expect, test } from 'vitest';
import { onBothEngines, startPostgres } from './support.js';

@Entity()
class Host {
  @PrimaryColumn('int') @Json({ path: ['meta', 'id'] }) id: number;
  @Column('text') @Json({ path: ['meta', 'name'] }) name: string;
}

@Entity()
class Zone {
  @PrimaryColumn('int') @Json({ path: ['at', 'x'] }) x: number;
  @PrimaryColumn('int') @Json({ path: ['at', 'y'] }) y: number;
}

@Entity()
class Pod {
  @PrimaryColumn('int') id: number;
  @ManyToOne(() => Host) @Json({ path: ['spec', 'host'], type: Host }) host: Host;
  @ManyToOne(() => Zone) @Json({ type: Zone }) zone: Zone;
}

const postgres = await startPostgres();
const source = new DataSource({ type: 'postgres', url: postgres.url, entities: [Host, Zone, Pod], synchronize: true });
await source.initialize();
useTypeOrm();
afterAll(async () => {
  await source.destroy();
  await postgres.stop();
});

onBothEngines('paths', () => {
  test('a key under a path says which entity is meant, and is written for one that is not loaded', () => {
    const host = Object.assign(new Host(), { id: 1, name: 'a' });
    const pod = Object.assign(new Pod(), { id: 1, host });
    unmarshalInto('{"spec":{"host":{"meta":{"id":1}}}}', pod);
    expect(pod.host).toBe(host);
    unmarshalInto('{"spec":{"host":{"meta":{"id":2}}},"zone":{"at":{"x":3,"y":4}}}', pod);
    expect([host.id, pod.host.id]).toEqual([1, 2]);
    expect(marshalToString(pod)).toBe('{"spec":{"host":2},"zone":{"at":{"x":3,"y":4}}}');
  });
});
