import 'classwire/class-transformer';
import 'classwire/class-validator';
import './main.js';
