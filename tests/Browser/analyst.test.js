import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AWKWARD, PHONE, open, overflowOf, rowsOf } from './browser.js';

const areasOnShow = page => page.locator('.rows tbody th').allTextContents();

test("shows the user's text as text, in the markup and in the data", async t => {
  const page = await open(t, 'analyst');
  await page.getByRole('searchbox').fill('onerror');

  assert.equal(await page.title(), AWKWARD);
  assert.deepEqual(await page.locator('.rows tbody td:nth-child(2)').allTextContents(), [AWKWARD, AWKWARD]);
  assert.equal(await page.locator('img').count(), 0);
});

test('draws a page of rows at a time, and sorts all of them as numbers', async t => {
  const page = await open(t, 'analyst');
  const rising = rowsOf('analyst').sort((a, b) => a.Estimate - b.Estimate).map(row => row.Area);
  const heading = page.locator('.rows th button', { hasText: 'Estimate' });

  await heading.click();
  assert.deepEqual(await areasOnShow(page), rising.slice(0, 200));
  await page.locator('.pager button', { hasText: 'Next' }).click();
  assert.deepEqual(await areasOnShow(page), rising.slice(200, 400));
  await heading.click();
  await page.locator('.pager button', { hasText: 'Show all' }).click();
  assert.deepEqual(await areasOnShow(page), rising.reverse());
});

test('filters by all words, without case or accents', async t => {
  const page = await open(t, 'analyst');
  await page.getByRole('searchbox').fill('PLACE area 598');

  assert.deepEqual(await areasOnShow(page), ['Área 598']);
  assert.equal(await page.locator('.rows output').textContent(), '1 to 1 of 1, filtered by "PLACE area 598"');
});

test('gives a map the width of a phone, and zooms it in and back', async t => {
  const page = await open(t, 'analyst', { viewport: PHONE });
  const map = page.locator('.map').first();
  const width = () => map.locator('svg').evaluate(picture => picture.viewBox.baseVal.width);
  const whole = await width();

  assert.equal(await overflowOf(page), 0);
  assert.ok((await map.locator('svg').boundingBox()).width > 0.9 * PHONE.width);
  await map.getByLabel('Zoom in').click();
  assert.equal(await width(), whole / 2);
  await map.getByText('Reset').click();
  assert.equal(await width(), whole);
});
