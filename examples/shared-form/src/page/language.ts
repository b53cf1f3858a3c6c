import { languageOf, TEXTS } from '../shared/texts.js';

export const language = languageOf(new URLSearchParams(location.search).get('lang') ?? navigator.language);
export const texts = TEXTS[language];
