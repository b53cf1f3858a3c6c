import { report } from './report.js';

document.body.appendChild(Object.assign(document.createElement('pre'), { id: 'client' })).textContent = report();
