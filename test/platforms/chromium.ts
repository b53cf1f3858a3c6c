import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { onPath, run } from '../support/shell.js';

/** The browser that `CHROMIUM` names, or one on the PATH. As root on Debian, it is installed if need be. */
function chromiumPath() {
  const find = () => process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');
  if (find() === undefined && onPath('apt-get') && process.getuid?.() === 0) {
    run('apt-get', ['update', '-qq'], '.');
    run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', 'chromium'], '.');
  }
  if (find() === undefined) throw new Error('Install Chromium, or set CHROMIUM to the path of its binary.');
  return find();
}

/** A page in a browser that ends with the test. */
export async function newPage(options = {}) {
  const browser = await chromium.launch({ executablePath: chromiumPath(), args: ['--disable-quic', '--disable-sync'] });
  onTestFinished(() => browser.close());
  return browser.newPage(options);
}
