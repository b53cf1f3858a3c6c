export const PHOTO_TYPES = ['image/png', 'image/jpeg'];
export const MAX_PHOTO_BYTES = 1_000_000;

export function isPhoto(file: File): boolean {
  return PHOTO_TYPES.includes(file.type) && file.size <= MAX_PHOTO_BYTES;
}
