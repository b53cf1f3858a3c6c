let mayGenerate = true;

export function setGenerating(may: boolean): void {
  mayGenerate = may;
}

export function isGenerating(): boolean {
  return mayGenerate;
}
