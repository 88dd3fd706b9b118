// Opens the pages that Browser.Tests.ps1 has written. It names their folder and the browser in the environment.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after } from 'node:test';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

export const WIDE = { width: 1366, height: 800 };
export const PHONE = { width: 390, height: 844 };

// A text that would end a script and run another, were it taken for markup.
export const AWKWARD = '</script><img src=x onerror="document.title=1">';

const folder = process.env.SAETOOLS_PAGES;
const browser = await chromium.launch({ executablePath: process.env.SAETOOLS_BROWSER, args: ['--disable-gpu'] });
after(() => browser.close());

// The rows that a page was made from.
export function rowsOf(name) {
  return JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'));
}

// The test fails if the page reports an error, or asks for anything but itself.
export async function open(test, name, { link = '', viewport = WIDE } = {}) {
  const page = await browser.newPage({ viewport });
  const address = pathToFileURL(join(folder, `${name}.html`)).href;
  const faults = [];
  page.on('pageerror', error => faults.push(error.stack));
  page.on('console', message => message.type() === 'error' && faults.push(message.text()));
  page.on('request', request => request.url() !== address && faults.push(`It asked for ${request.url()}`));
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address + link);
  return page;
}

// The cells of the CSV file that an action makes the page download, line by line.
export async function downloadedRows(page, act) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  const lines = readFileSync(await download.path(), 'utf8').trim().split('\r\n');
  const cellOf = ([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare;
  return lines.map(line => [...`${line},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/g)].map(cellOf));
}

// In pixels.
export function overflowOf(page) {
  return page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
}
