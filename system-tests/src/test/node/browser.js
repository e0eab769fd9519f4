// Headless Chromium, from PATH or from CHROMIUM.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';

export async function launch() {
  const candidates = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, 'chromium'));
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? candidates.find(existsSync), args: ['--disable-quic'] });
}

/** A profile without cookies. It fails its test if one of its pages calls anything but this machine. */
export async function newProfile(browser, options) {
  const profile = await browser.newContext(options);
  profile.setDefaultTimeout(20_000);
  profile.on('request', (request) => assert.doesNotMatch(request.url(), /^https?:\/\/(?!(127\.0\.0\.1|localhost):)/));
  return profile;
}

/** A page in a new profile. It fails its test if it breaks its own content security policy. */
export async function open(browser, options) {
  const page = await (await newProfile(browser, options)).newPage();
  page.on('console', (message) => assert.doesNotMatch(message.text(), /Content Security Policy/));
  return page;
}

export async function screenshot(page, name) {
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth);
  assert.ok(overflow <= 0, `${name} is wider than the screen`);
  await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`), caret: 'initial' });
}
