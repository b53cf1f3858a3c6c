import { Component } from '@angular/core';
import { report } from './report';

@Component({ selector: 'app-root', template: '<pre id="client">{{ text }}</pre>' })
export class App {
  protected readonly text = report();
}
