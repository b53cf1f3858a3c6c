const en = {
  signUp: 'Sign up',
  profile: 'Your profile',
  save: 'Save',
  saved: 'Saved.',
  memberNumber: 'Member number',
  displayName: 'Name',
  emailAddress: 'E-mail address',
  password: 'Password',
  photo: 'Photo (optional)',
  wantsNews: 'Send me the newsletter',
  tooShort: (limit: unknown): string => `Use at least ${limit} characters.`,
  notAnAddress: 'This is not an e-mail address.',
  taken: 'This address already has an account.',
  notAPhoto: 'Choose a PNG or JPEG of at most 1 MB.',
  failed: 'That did not work. Please try again.',
};

const de: typeof en = {
  signUp: 'Registrieren',
  profile: 'Dein Profil',
  save: 'Speichern',
  saved: 'Gespeichert.',
  memberNumber: 'Mitgliedsnummer',
  displayName: 'Name',
  emailAddress: 'E-Mail-Adresse',
  password: 'Passwort',
  photo: 'Foto (freiwillig)',
  wantsNews: 'Ich möchte den Newsletter erhalten',
  tooShort: (limit: unknown): string => `Gib mindestens ${limit} Zeichen ein.`,
  notAnAddress: 'Das ist keine E-Mail-Adresse.',
  taken: 'Für diese Adresse gibt es schon ein Konto.',
  notAPhoto: 'Wähle ein PNG oder JPEG mit höchstens 1 MB.',
  failed: 'Das hat nicht geklappt. Bitte versuche es noch einmal.',
};

export const TEXTS = { en, de };
export type Texts = typeof en;

/** Takes `navigator.language`, or an Accept-Language header, of which the first choice counts. */
export function languageOf(preference: string = ''): keyof typeof TEXTS {
  return /^de\b/i.test(preference) ? 'de' : 'en';
}
