// The tests of Swagger's compiler plugin need Nest's CLI. A project of their own runs them, so that no other installs it.
import { vi } from 'vitest';

vi.mock('../nest-10/build/swagger-plugin.js', () => ({}));
vi.mock('../nest-11/build/swagger-plugin.js', () => ({}));
vi.mock('../nest-12/build/swagger-plugin.js', () => ({}));
