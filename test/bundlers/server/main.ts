import { serve } from './serve.js';
import { CALLS, UsersModule } from './users.js';

serve(UsersModule, CALLS);
