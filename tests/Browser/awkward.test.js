// A release of five areas without a map or sums, in another language, whose every text looks like code.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AWKWARD, PHONE, downloadedRows, open, overflowOf, rowsOf } from './browser.js';

const rows = rowsOf('awkward');

test("shows the user's text as text", async t => {
  const page = await open(t, 'awkward', { link: `#area=${encodeURIComponent(rows[0].Area)}`, viewport: PHONE });

  assert.equal(await page.title(), AWKWARD);
  for (const place of ['header p', '.summary h2', '.summary .subject', '.value', '.own-note', 'footer']) {
    assert.ok((await page.locator(place).textContent()).includes(AWKWARD), place);
  }
  assert.equal(await page.locator('img').count(), 0);
  assert.equal(await overflowOf(page), 0);
});

test('keeps a spreadsheet from running a name in the download', async t => {
  const page = await open(t, 'awkward');
  const downloaded = await downloadedRows(page, () => page.locator('.primary').click());

  assert.deepEqual(downloaded.slice(1).map(cells => cells[1]), [AWKWARD, "'=1+1", "'@A1", 'a,"b"', '{value} $&']);
  assert.equal(downloaded[1][5], `${rows[0].Estimate}`);
});

test('speaks the language of its wording, numbers included', async t => {
  const page = await open(t, 'awkward');
  await page.getByLabel('Gebiet suchen').first().fill('{value}');
  await page.keyboard.press('Enter');

  assert.equal(await page.locator('html').getAttribute('lang'), 'de');
  assert.equal(await page.locator('.value strong').textContent(), rows[4].Estimate.toFixed(1).replace('.', ','));
});
