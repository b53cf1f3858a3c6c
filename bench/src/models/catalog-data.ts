import { Random } from '../random.js';
import type { Area, Catalog, Event, Performance, Price, SeatCategory } from './catalog.js';

const WORDS = ['Orchestre', 'de', 'Paris', 'Quatuor', 'Récital', 'Symphonie', 'Chœur', 'balcon', 'côté', 'jardin'];

/** A document with the shape and about the size of citm_catalog.json. */
export function makeCatalog(): Catalog {
  const random = new Random(2);
  const id = (): number => random.int(100_000_000, 350_000_000);
  const title = (): string => random.list(2, 5, (): string => random.pick(WORDS)).join(' ');
  const logo = (): string | null => (random.chance(0.5) ? `/images/${id().toString(36)}AAAAACEKo6QAAAAVDSVRN` : null);
  const record = <T>(count: number, make: () => T): Record<string, T> =>
    Object.fromEntries(random.list(count, count, (): [number, T] => [id(), make()]));
  const event = (): Event => ({
    description: null,
    id: id(),
    logo: logo(),
    name: title(),
    subTopicIds: random.list(2, 5, id),
    subjectCode: null,
    subtitle: null,
    topicIds: random.list(2, 4, id),
  });
  const price = (): Price => ({ amount: random.int(40, 720) * 250, audienceSubCategoryId: id(), seatCategoryId: id() });
  const area = (): Area => ({ areaId: id(), blockIds: [] });
  const performance = (): Performance => ({
    eventId: id(),
    id: id(),
    logo: logo(),
    name: null,
    prices: random.list(2, 6, price),
    seatCategories: random.list(2, 6, (): SeatCategory => ({ areas: random.list(3, 16, area), seatCategoryId: id() })),
    seatMapImage: null,
    start: random.date().getTime(),
    venueCode: 'MAIN_HALL',
  });
  return {
    areaNames: record(17, title),
    audienceSubCategoryNames: record(1, title),
    blockNames: {},
    events: record(184, event),
    performances: random.list(243, 243, performance),
    seatCategoryNames: record(64, title),
    subTopicNames: record(19, title),
    subjectNames: {},
    topicNames: record(4, title),
    topicSubTopics: record(4, (): number[] => random.list(2, 8, id)),
    venueNames: { MAIN_HALL: title() },
  };
}
