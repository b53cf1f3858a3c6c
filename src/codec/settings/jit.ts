let mayGenerate = true;

export function setGenerating(may: boolean): void {
  mayGenerate = may;
}

export function isGenerating(): boolean {
  return mayGenerate;
}

/** The runtime refused once. Each further attempt would only raise another Content-Security-Policy report. */
export function stopGenerating(): void {
  mayGenerate = false;
}
